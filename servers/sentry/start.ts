import { z } from 'zod';
import { readSettings } from '../kit/config.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import { Reports } from '../kit/reports.ts';
import type { Service } from '../kit/service.ts';
import { getApkHistory } from './apk/tool.ts';
import { getSessionStats } from './health/tool.ts';
import { getIssue, searchIssues } from './issues/tools.ts';
import { listProjects, listReleases } from './list-tools.ts';
import { Settings } from './manifest.ts';
import { prompts } from './prompts.ts';
import { type Dependencies, Sentry } from './sentry.ts';

/** A folder that has been moved must not take the other tools with it. */
const AtStart = Settings.extend({ apk_folder: z.string().optional() });

/** `addressOf` lets a test stand in for sentry.io and its regions. */
export function start(config: ServerConfig, addressOf = (url: string): string => url): Service<Dependencies> {
  const settings = readSettings(AtStart, config.settings);
  const reports = new Reports(config.dataFolder);
  return {
    tools: [getIssue, searchIssues, getSessionStats, getApkHistory, listProjects, listReleases],
    prompts,
    unlisted: (uri) => reports.resourceAt(uri),
    dependencies: { sentry: new Sentry(settings, addressOf), reports, apkFolder: settings.apk_folder },
  };
}
