import { UserError } from '../errors.ts';
import { isHeaderName } from '../protocol/mirrored-headers.ts';
import type { ServerSettings, ServerSource } from '../settings/schema.ts';
import { DEVICE_KINDS } from './manifests.ts';
import { CLIENT_SECRET_KEY, fill, placeholdersIn, withSecrets } from './placeholders.ts';

/** Prefixes of the hub's own tools. */
export const OWN_IDS = ['patchbay', 'automation', 'workflow'];

export function isReservedId(id: string): boolean {
  return [...OWN_IDS, ...DEVICE_KINDS.map(({ family }) => family)].includes(id.toLowerCase());
}

export function checkNewId(id: string, source: ServerSource, existing: readonly ServerSettings[]): void {
  const taken = existing.find((server) => server.id.toLowerCase() === id.toLowerCase());
  if (taken) {
    throw new UserError(
      'ID_TAKEN',
      `There is already a server "${taken.id}".`,
      `Choose another id, or change that one with "patchbay edit ${taken.id}".`,
    );
  }
  const families = DEVICE_KINDS.map(({ family }) => family);
  const family = source.type === 'bundled' && families.includes(source.kind) ? source.kind : undefined;
  if (family && id !== family) {
    throw new UserError(
      'FAMILY_ID',
      `One server drives all ${family} devices, and its id is "${family}".`,
      'Add a device with "patchbay pair".',
    );
  }
  if (!family && isReservedId(id)) {
    throw new UserError('ID_TAKEN', `The id "${id}" is kept for Patchbay's own use.`, 'Choose another id.');
  }
}

/** Refuses what could never work, before anything is saved. Messages name a secret's key, never its value. */
export function checkSource(source: ServerSource, secrets: Record<string, string>): void {
  const bad = (reason: string, nextStep: string): UserError => new UserError('BAD_SERVER', reason, nextStep);
  const missing = placeholdersIn(source).find((key) => !Object.hasOwn(secrets, key));
  if (missing)
    throw bad(`The placeholder \${secret:${missing}} names a secret that was not given.`, `Add the secret ${missing}.`);
  const empty = Object.keys(secrets).find((key) => secrets[key] === '');
  if (empty) throw bad(`The secret ${empty} is empty.`, 'Enter its value.');
  if (source.type === 'command') {
    for (const [name, value] of Object.entries(withSecrets(source, source.env, secrets))) {
      if (!/^[^=\0\s]+$/.test(name) || value.includes('\0'))
        throw bad(`"${name}" cannot be an environment variable.`, 'Use a name without spaces or "=".');
    }
  }
  if (source.type !== 'url') return;
  const url = URL.parse(fill(source.url, secrets, encodeURIComponent));
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw bad(
      `"${source.url}" is not an http or https URL.`,
      'Give the whole address, such as https://example.com/mcp.',
    );
  }
  for (const [name, value] of Object.entries(withSecrets(source, source.headers, secrets))) {
    if (!isHeaderName(name)) throw bad(`"${name}" is not a valid header name.`, 'Use letters, digits and hyphens.');
    if (!/^[\t\x20-\x7e]*$/.test(value))
      throw bad(
        `The header ${name} holds a line break or a character outside ASCII.`,
        'Enter it again as one plain line.',
      );
  }
  if (CLIENT_SECRET_KEY in secrets && !source.oauth?.clientId)
    throw bad('A client secret needs a client id.', 'Give the OAuth client id too.');
}
