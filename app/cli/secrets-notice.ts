import type { SecretsStatus } from '../secrets/secret-store.ts';
import { api } from './hub-api.ts';
import { note } from './output.ts';

export function secretsFileNotice({ location, file }: SecretsStatus): string | undefined {
  return location === 'file' ? `No keychain is in use, so secrets are in ${file}, which only you can read.` : undefined;
}

/** Call it after saving a secret. */
export async function noteSecretsFile(): Promise<void> {
  const notice = secretsFileNotice((await api.hub.state.query()).secrets);
  if (notice) note(notice);
}
