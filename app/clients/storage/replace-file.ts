import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { access, constants, mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { messageOf, systemCode, UserError } from '../../errors.ts';
import { isUnchanged, type Snapshot, takeSnapshot } from './snapshot.ts';

/** A rename would replace a read-only file without complaint, against its owner's wish. */
export async function checkWritable({ target, content }: Snapshot): Promise<void> {
  if (!content) return;
  const [permission] = await Promise.allSettled([access(target, constants.W_OK)]);
  if (permission.status === 'fulfilled' && content.stats.mode & 0o222) return;
  throw new UserError(
    'CONFIG_READ_ONLY',
    `${target} is read-only, so it was left as it is.`,
    'Make it writable and try again.',
  );
}

/**
 * Replaces the file in one step, or deletes it for null. Returns false if it no longer is as `before` saw it.
 * That check comes last, between the flush and the rename.
 */
export async function replaceFile(path: string, before: Snapshot, bytes: Buffer | null): Promise<boolean> {
  const { target, content } = before;
  const temporary = `${target}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(target), { recursive: true, mode: 0o700 });
    if (bytes) await writeLike(temporary, bytes, content?.stats);
    if (!isUnchanged(before, await takeSnapshot(path))) return false;
    await (bytes ? rename(temporary, target) : rm(target));
    return true;
  } catch (error) {
    throw error instanceof UserError ? error : writeFailure(target, error);
  } finally {
    await rm(temporary, { force: true }).catch(() => {});
  }
}

async function writeLike(path: string, bytes: Buffer, original: Stats | undefined): Promise<void> {
  const file = await open(path, 'wx', 0o600);
  try {
    await file.writeFile(bytes);
    if (original) {
      // Only root may give a file away, and some file systems know neither owners nor modes.
      await file.chown(original.uid, original.gid).catch(() => {});
      await file.chmod(original.mode & 0o7777).catch(() => {});
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

function writeFailure(target: string, cause: unknown): UserError {
  const code = systemCode(cause);
  if (code === 'EACCES' || code === 'EROFS') {
    const reason = `${target} cannot be saved, because its folder is read-only.`;
    return new UserError('CONFIG_READ_ONLY', reason, `Make ${dirname(target)} writable and try again.`, { cause });
  }
  const nextStep =
    code === 'ENOSPC' || code === 'EDQUOT'
      ? 'Free some disk space and try again.'
      : 'Close the programs that have it open, check its permissions, and try again.';
  return new UserError('CONFIG_NOT_SAVED', `${target} cannot be saved (${messageOf(cause)}).`, nextStep, { cause });
}
