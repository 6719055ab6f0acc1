import { rmdir } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { decodeText } from '../../servers/kit/files/decode-text.ts';
import { UserError } from '../errors.ts';
import type { SavedFile } from './change-log.ts';
import type { ClientConfig, Outcome } from './client-config.ts';
import { fingerprint } from './storage/config-file.ts';
import { takeSnapshot } from './storage/snapshot.ts';

/** Gives back the exact file from before the change. If it was edited since, only the entry is put back as it was. */
export async function undoIn(config: ClientConfig, saved: SavedFile, text: string): Promise<Outcome> {
  const { path, entries } = saved;
  const original = await originalBytes(saved);
  if (fingerprint(text) === saved.fingerprint) return { content: original, entries, notes: [] };

  const originalText = original ? decodeText(original, path) : '';
  const content = entries.reduce((result, keys) => {
    const value = config.editor.get(originalText, keys);
    return isDeepStrictEqual(config.editor.get(result, keys), value) ? result : config.put(result, keys, value);
  }, text);
  if (content === text) return { content: undefined, entries, notes: [] };
  return { content, entries, notes: [`${path} was edited after that change, and those edits stay.`] };
}

/** Left behind, they would make a client that was never here look as if it had run. Only empty ones go. */
export async function removeNewFolders(files: SavedFile[]): Promise<void> {
  for (const folder of files.flatMap(({ newFolders }) => newFolders)) await rmdir(folder).catch(() => {});
}

/** Null for a file that the change created. */
async function originalBytes({ path, backup }: SavedFile): Promise<Buffer | null> {
  if (backup === null) return null;
  const { content } = await takeSnapshot(backup);
  if (content) return content.bytes;
  throw new UserError(
    'BACKUP_MISSING',
    `The change to ${path} cannot be undone, because its backup ${backup} is gone.`,
    'Install or uninstall instead.',
  );
}
