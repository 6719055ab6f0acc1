import { z } from 'zod';
import { secret, toggle } from '../kit/fields.ts';
import { serviceUrl, trustSettings } from '../kit/http/settings.ts';
import type { Manifest } from '../kit/manifest.ts';

export const Settings = z.object({
  searxng_url: serviceUrl(
    'SearXNG address',
    'Your own instance, with json among its search.formats. Without one there is no web search.',
    'http://localhost:8080',
  ).optional(),
  searxng_login: secret('SearXNG login', 'As user:password, if your instance asks for one.')
    .includes(':', 'write it as user:password')
    .optional(),
  instant_answers: toggle('Instant answers', true, 'Offer the tool that sends its questions to DuckDuckGo.'),
  duckduckgo_url: serviceUrl('DuckDuckGo address', 'Change it only for a proxy.').default('https://api.duckduckgo.com'),
  ...trustSettings,
});

export const manifest: Manifest = {
  kind: 'search',
  title: 'Web search',
  description: "Search the web through your own SearXNG, and look up topics in DuckDuckGo's instant answers.",
  settings: Settings,
};
