import type { Stats } from 'node:fs';
import { readFile, readlink, realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf, systemCode, UserError } from '../../errors.ts';

const MAX_MIB = 128;
const MAX_LINKS = 40;

/** A file as it was at one moment. */
export interface Snapshot {
  /** Where the file really is, or would be, behind any symbolic links. */
  target: string;
  /** Absent when the file does not exist. */
  content?: { bytes: Buffer; stats: Stats };
}

export async function takeSnapshot(path: string): Promise<Snapshot> {
  try {
    const target = await realpath(path);
    const stats = await stat(target);
    if (!stats.isFile()) {
      throw new UserError('CONFIG_UNREADABLE', `${path} is not a regular file.`, 'Move it away and try again.');
    }
    checkSize(path, stats.size);
    return { target, content: { bytes: await readFile(target), stats } };
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (systemCode(error) === 'ENOENT') return { target: await endOfLinks(path) };
    throw new UserError(
      'CONFIG_UNREADABLE',
      `${path} cannot be read (${messageOf(error)}).`,
      'Check the file, its folder and their permissions, then try again.',
      { cause: error },
    );
  }
}

export function isUnchanged(before: Snapshot, after: Snapshot): boolean {
  if (before.target !== after.target) return false;
  if (!before.content || !after.content) return before.content === after.content;
  return before.content.stats.mode === after.content.stats.mode && before.content.bytes.equals(after.content.bytes);
}

export function checkSize(path: string, size: number): void {
  if (size <= MAX_MIB * 1024 * 1024) return;
  throw new UserError(
    'CONFIG_TOO_LARGE',
    `${path} does not fit the limit of ${MAX_MIB} MiB for a client's config.`,
    'Make the file smaller and try again.',
  );
}

/** `realpath` fails on a link whose file does not exist yet. */
async function endOfLinks(path: string, hops = 0): Promise<string> {
  const link = await readlink(path).catch(() => undefined);
  if (link === undefined || hops > MAX_LINKS) return path;
  return endOfLinks(resolve(await realpath(dirname(path)), link), hops + 1);
}
