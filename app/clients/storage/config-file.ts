import { createHash } from 'node:crypto';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { UserError } from '../../errors.ts';
import type { Backups } from './backups.ts';
import { checkWritable, replaceFile } from './replace-file.ts';
import { checkSize, type Snapshot, takeSnapshot } from './snapshot.ts';

const MAX_ATTEMPTS = 5;

export interface FileChange {
  path: string;
  changed: boolean;
  /** A copy of the file as it was; null when it was not changed or did not exist. */
  backup: string | null;
}

/**
 * Gives the text or the exact bytes that a file should hold, null to delete it, or undefined to leave it alone.
 * A missing file reads as empty.
 */
export type Edit = (text: string) => Promise<string | Buffer | null | undefined>;

interface Plan {
  before: Snapshot;
  /** Null deletes the file. */
  bytes: Buffer | null;
}

export async function readConfig(path: string): Promise<{ text: string; isPlainUtf8: boolean }> {
  const snapshot = await takeSnapshot(path);
  const text = textOf(path, snapshot);
  return { text, isPlainUtf8: snapshot.content?.bytes.equals(Buffer.from(text)) ?? true };
}

/**
 * Throws if the edit cannot be made, and otherwise returns the step that saves it.
 * So a change to several files can be refused before any is written.
 */
export async function prepareEdit(path: string, edit: Edit, backups: Backups): Promise<() => Promise<FileChange>> {
  let plan = await planEdit(path, edit);
  return async () => {
    for (let attempt = 1; plan; attempt++) {
      if (attempt > MAX_ATTEMPTS) {
        throw new UserError(
          'CONFIG_BUSY',
          `Another program keeps changing ${path}, so it was left as it is.`,
          'Quit the client and try again.',
        );
      }
      const { before, bytes } = plan;
      const backup = before.content ? await backups.save(before.content.bytes) : null;
      if (await replaceFile(path, before, bytes)) return { path, changed: true, backup };
      plan = await planEdit(path, edit);
    }
    return { path, changed: false, backup: null };
  };
}

/** Whether saving the edit would change the file. Throws if it cannot be made. */
export async function wouldChange(path: string, edit: Edit): Promise<boolean> {
  return (await planEdit(path, edit)) !== undefined;
}

export function fingerprint(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

async function planEdit(path: string, edit: Edit): Promise<Plan | undefined> {
  const before = await takeSnapshot(path);
  const result = await edit(textOf(path, before));
  if (result === undefined) return undefined;
  const bytes = typeof result === 'string' ? Buffer.from(result) : result;
  if (bytes ? before.content?.bytes.equals(bytes) : !before.content) return undefined;
  checkSize(path, bytes?.length ?? 0);
  await checkWritable(before);
  return { before, bytes };
}

function textOf(path: string, { content }: Snapshot): string {
  return content ? decodeText(content.bytes, path) : '';
}
