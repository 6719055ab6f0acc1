import { z } from 'zod';
import { readSettings } from '../kit/config.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import { alertsByKeyword } from './alerts-prompt.ts';
import { dataDictionary } from './data-dictionary.ts';
import { listTools } from './list-tools.ts';
import { Settings } from './manifest.ts';
import { listFiredAlerts, searchSplunk } from './search-tools.ts';
import { type Dependencies, Splunk } from './splunk.ts';

/** A dictionary that has been moved must not take the tools with it. */
const AtStart = Settings.extend({ data_dictionary: z.string().optional() });

export function start(config: ServerConfig): Service<Dependencies> {
  const settings = readSettings(AtStart, config.settings);
  const { data_dictionary: dictionary, alert_prefix: prefix = '', extra_commands: extra = '' } = settings;
  return {
    tools: [...listTools, listFiredAlerts, searchSplunk(extra.toLowerCase().match(/\w+/g) ?? [])],
    prompts: [alertsByKeyword(prefix)],
    resources: dictionary ? [dataDictionary(dictionary)] : undefined,
    instructions:
      dictionary && 'Before you write a search, read the data dictionary resource for indexes and source types.',
    dependencies: { splunk: new Splunk(settings) },
  };
}
