import { z } from 'zod';
import { collectPages } from '../../kit/http/paging.ts';
import { idText, listOf, maybe, maybeNumber, maybeText } from '../../kit/http/shapes.ts';
import { urlPath } from '../../kit/http/url-path.ts';
import type { Ask, Sentry } from '../sentry.ts';
import type { Build } from './build.ts';

/** The list gives these by number, and a single build by name. */
const STATES = ['PENDING', 'PROCESSING', 'COMPLETED', 'FAILED'];
const ARTIFACT_TYPES = ['XCARCHIVE', 'AAB', 'APK'];
const MAIN_ARTIFACT = 0;
const NO_LIST =
  "Sentry's list of builds is experimental, and needs Size Analysis and the scope org:read. Give build_ids instead, or set apk_folder in this server's settings.";

const named = (names: string[]): z.ZodType<string | null> =>
  maybe(z.union([z.string(), z.int().transform((number) => names[number] ?? String(number))]));
const sizes = { download_size_bytes: maybeNumber, install_size_bytes: maybeNumber };

const Listed = z.object({
  id: idText,
  app_info: z.object({
    app_id: maybeText,
    version: maybeText,
    build_number: maybe(idText),
    date_added: maybeText,
    artifact_type: named(ARTIFACT_TYPES),
    platform: maybeText,
    build_configuration: maybeText,
  }),
  vcs_info: maybe(z.object({ head_sha: maybeText })),
  size_info: maybe(
    z.object({
      state: named(STATES),
      ...sizes,
      size_metrics: listOf(z.object({ metrics_artifact_type: maybeNumber, ...sizes })),
    }),
  ),
});

const Analysis = z.object({
  buildId: idText,
  state: z.string(),
  appInfo: z.object({
    appId: maybeText,
    version: maybeText,
    buildNumber: maybe(idText),
    artifactType: named(ARTIFACT_TYPES),
    dateAdded: maybeText,
  }),
  gitInfo: maybe(z.object({ headSha: maybeText })),
  downloadSize: maybeNumber,
  installSize: maybeNumber,
  errorMessage: maybeText,
});

/** At least `wanted` Android builds if there are that many, newest first. */
export async function listedBuilds(
  sentry: Sentry,
  {
    project,
    appId,
    period,
    wanted,
  }: { project: string | undefined; appId: string | undefined; period: string; wanted: number },
  signal: AbortSignal,
): Promise<Build[]> {
  const query = {
    project: await sentry.projectId(project, signal),
    query: appId && `app_id:${appId}`,
    statsPeriod: period,
  };
  const ask: Ask = {
    path: 'builds/',
    scope: 'org:read',
    query,
    advice: { MISSING_SCOPE: NO_LIST, NOT_FOUND: NO_LIST, BAD_REPLY: NO_LIST },
    signal,
  };
  const { items } = await collectPages(wanted, async (cursor) => {
    const page = await sentry.page(Listed, ask, cursor);
    return {
      ...page,
      items: page.items.filter(({ app_info }) => (app_info.platform ?? 'android').toLowerCase() === 'android'),
    };
  });
  return items.map(({ id, app_info: app, vcs_info, size_info: size }) => {
    const main = size?.size_metrics.find((metric) => metric.metrics_artifact_type === MAIN_ARTIFACT) ?? size;
    return {
      id,
      app_id: app.app_id,
      variant: [app.artifact_type, app.build_configuration].filter(Boolean).join(' ') || null,
      version: app.version,
      build_number: app.build_number,
      date: app.date_added,
      commit: vcs_info?.head_sha ?? null,
      ...measured(size?.state ?? 'NOT_RAN', main?.download_size_bytes ?? null, main?.install_size_bytes ?? null),
    };
  });
}

/** Through the public API, which cannot list builds. Newest first. */
export async function namedBuilds(sentry: Sentry, ids: string[], signal: AbortSignal): Promise<Build[]> {
  const builds: Build[] = [];
  for (const id of new Set(ids)) {
    const advice = { NOT_FOUND: `Check the build id ${id}.` };
    const { appInfo: app, ...sent } = await sentry.get(Analysis, {
      path: urlPath`preprodartifacts/${id}/size-analysis/`,
      scope: 'org:read',
      advice,
      signal,
    });
    builds.push({
      id: sent.buildId,
      app_id: app.appId,
      variant: app.artifactType,
      version: app.version,
      build_number: app.buildNumber,
      date: app.dateAdded,
      commit: sent.gitInfo?.headSha ?? null,
      ...measured(sent.state, sent.downloadSize, sent.installSize, sent.errorMessage),
    });
  }
  return builds.sort((a, b) => (b.date ?? '').localeCompare(a.date ?? ''));
}

function measured(
  state: string,
  download: number | null,
  install: number | null,
  error?: string | null,
): Pick<Build, 'download_bytes' | 'install_bytes' | 'parts_bytes' | 'problem'> {
  if (state === 'COMPLETED' && download !== null)
    return { download_bytes: download, install_bytes: install, parts_bytes: null, problem: null };
  const what = { PENDING: 'has not started', PROCESSING: 'is still running', FAILED: 'failed', NOT_RAN: 'was not run' }[
    state
  ];
  const problem = `Its size analysis ${what ?? 'gave no size'}.${error ? ` ${error}` : ''}`;
  return { download_bytes: null, install_bytes: null, parts_bytes: null, problem };
}
