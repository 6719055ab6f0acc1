import { z } from 'zod';
import { advanced, path, secret, text, toggle } from '../kit/fields.ts';
import { bearerToken, serviceUrl, trustSettings } from '../kit/http/settings.ts';
import type { Manifest } from '../kit/manifest.ts';

export function isWebAddress(value: string): boolean {
  return /^https?:\/\//i.test(value) && URL.canParse(value);
}

export const Settings = z
  .object({
    document: path('any')
      .refine(
        (value) => isWebAddress(value) || path('file').safeParse(value).success,
        'give an http or https URL, or the full path of a file that exists',
      )
      .refine((value) => !/^https?:\/\/[^/]*@/i.test(value), 'give the login as username and password, not in the URL')
      .meta({
        title: 'OpenAPI document',
        description: 'A URL or a file, in JSON or YAML, of version 2.0, 3.0 or 3.1.',
        examples: ['https://example.com/openapi.json'],
        path: true,
      }),
    base_url: serviceUrl(
      'Base URL',
      "Where calls go, with any path such as /v1. By default the document's server, which gets a secret only if it also serves the document.",
      'https://example.com/v1',
    ).optional(),
    operations: z
      .array(
        z
          .string()
          .trim()
          .min(1)
          .meta({ examples: ['tag:orders'] }),
      )
      .default([])
      .meta({
        title: 'Operations',
        description:
          'Ids, tag:NAME or GET /path, where * is any text and a leading ! leaves out. With none, all are offered.',
        commas: true,
      }),
    read_only: toggle('Only operations that read', false),
    token: bearerToken('For bearer authentication.').optional(),
    api_key: secret('API key').trim().optional(),
    username: text('User name', 'For basic authentication.').optional(),
    password: secret('Password').optional(),
    ...advanced({
      api_key_name: text("The API key's name", 'By default, what the document says.', 'X-API-Key').optional(),
      api_key_in: z.enum(['header', 'query', 'cookie']).optional().meta({ title: 'Send the API key in' }),
      check_body: toggle('Check request bodies', true, 'Switch it off if the document is stricter than the API.'),
      follow_references: toggle(
        'Follow $ref anywhere',
        false,
        'Fetches URLs that the document names, and reads files outside its folder.',
      ),
      timeout_seconds: z.int().min(1).max(280).default(30).meta({ title: 'Time limit of a call, in seconds' }),
    }),
    ...trustSettings,
  })
  .refine(({ token, username }) => !(token && username), 'give a token or a username, not both')
  .refine(({ username, password }) => username || !password, 'a password needs a username');
export type Settings = z.output<typeof Settings>;

export const manifest: Manifest = {
  kind: 'openapi',
  title: 'Any OpenAPI service',
  description: 'Turn a REST API into tools, from its OpenAPI or Swagger document.',
  settings: Settings,
  hasForeignTools: true,
};
