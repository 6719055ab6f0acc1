import { UserError } from '../errors.ts';
import type { SecretStore } from './secret-store.ts';

/** The start of the name of every secret that belongs to a server. */
export function serverSecrets(id: string): string {
  return `server/${id}/`;
}

export function deviceSecrets({ kind, id }: { kind: string; id: string }): string {
  return `device/${kind}/${encodeURIComponent(id)}/`;
}

export function signInSecret(serverId: string): string {
  return `sign-in/${serverId}`;
}

export function monitoringSecrets(what: 'traces' | 'errorReports'): string {
  return `monitoring/${what}/`;
}

/** The key of a Sentry DSN. */
export const REPORT_KEY = 'key';

export async function readSecrets(store: SecretStore, prefix: string, keys: string[]): Promise<Record<string, string>> {
  const values: Record<string, string> = {};
  for (const key of keys) {
    const value = await store.get(prefix + key);
    if (value === undefined)
      throw new UserError('SECRET_MISSING', `The secret ${key} has no value.`, 'Enter it again.');
    values[key] = value;
  }
  return values;
}

export async function writeSecrets(store: SecretStore, prefix: string, values: Record<string, string>): Promise<void> {
  for (const [key, value] of Object.entries(values)) await store.set(prefix + key, value);
}
