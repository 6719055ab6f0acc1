import { chownSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';

/**
 * Replaces a file in one step, behind any symbolic link. write-file-atomic will not do: it takes a short write for
 * a whole one, so on a disk that is nearly full it puts half a file in place of a good one.
 */
export function replaceFile(path: string, text: string, mode: number): void {
  const exists = existsSync(path);
  const target = exists ? realpathSync(path) : path;
  const temporary = `${target}.${process.pid}.unfinished`;
  try {
    writeFileSync(temporary, text, { mode, flush: true });
    // A command run with sudo must not take the file from its owner.
    if (exists && process.getuid?.() === 0) keepOwner(target, temporary);
    renameSync(temporary, target);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw error;
  }
}

/** The process that is, or was, writing this temporary file. Undefined for any other file. */
export function writerOf(path: string): number | undefined {
  return Number(/\.(\d+)\.unfinished$/.exec(path)?.[1]) || undefined;
}

function keepOwner(original: string, copy: string): void {
  try {
    const { uid, gid } = statSync(original);
    chownSync(copy, uid, gid);
  } catch {
    // Some file systems know no owners.
  }
}
