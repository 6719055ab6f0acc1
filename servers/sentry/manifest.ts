import { z } from 'zod';
import { path, text } from '../kit/fields.ts';
import { bearerToken, serviceUrl, trustSettings } from '../kit/http/settings.ts';
import type { Manifest } from '../kit/manifest.ts';

export const Settings = z.object({
  organization: text('Organization', 'Its slug, as in the address of its pages.', 'acme').regex(
    /^[\w-]+$/,
    'give only its slug, such as acme for acme.sentry.io',
  ),
  token: bearerToken('A personal token with the scopes event:read, org:read and project:read.').refine(
    (token) => !/^https?:/i.test(token),
    'that is a DSN; create a personal token instead',
  ),
  url: serviceUrl('Sentry address', 'Change it only for a self-hosted Sentry.').default('https://sentry.io'),
  apk_folder: path(
    'folder',
    'Folder of APKs',
    'For a size history of builds that are not uploaded to Sentry.',
  ).optional(),
  ...trustSettings,
});

export const manifest: Manifest = {
  kind: 'sentry',
  title: 'Sentry',
  description: 'Read issues with their stack traces, compare the health of releases, and chart the size of an app.',
  settings: Settings,
};
