import { appendFileSync, renameSync, statSync } from 'node:fs';
import { readText } from '../../servers/kit/files/json-file.ts';

export const ROTATE_AT_BYTES = 1024 * 1024;

/** Appends to a log. A full one becomes `path.1`, in place of the one before. */
export function appendRotating(path: string, text: string): void {
  try {
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > ROTATE_AT_BYTES) renameSync(path, `${path}.1`);
    appendFileSync(path, text, { mode: 0o600 });
  } catch {
    // A full disk costs these lines, and must cost nothing else.
  }
}

export function lastLines(path: string, count: number): string[] {
  try {
    return `${readText(`${path}.1`) ?? ''}${readText(path) ?? ''}`.split('\n').slice(-count - 1, -1);
  } catch {
    return [];
  }
}
