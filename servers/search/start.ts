import { readSettings } from '../kit/config.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import { instantAnswer } from './instant-answer.ts';
import { Settings } from './manifest.ts';
import { webSearch } from './web-search.ts';

export function start(config: ServerConfig): Service<object> {
  const settings = readSettings(Settings, config.settings);
  const { searxng_url, searxng_login, instant_answers, duckduckgo_url } = settings;
  return {
    tools: [
      ...(searxng_url ? [webSearch(searxng_url, searxng_login, settings)] : []),
      ...(instant_answers ? [instantAnswer(duckduckgo_url)] : []),
    ],
    dependencies: {},
    instructions: searxng_url
      ? undefined
      : 'There is no web search until the user gives this server a SearXNG address. Instant answers are no substitute.',
  };
}
