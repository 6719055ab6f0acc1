import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, relative, resolve, sep } from 'node:path';
import picomatch from 'picomatch';
import { UserError } from '../../errors.ts';
import type { ServerSource } from '../../settings/schema.ts';

/** What tools and running programs write, and people do not edit. */
const NOT_SOURCE =
  /^(?:\..*|node_modules|__pycache__|venv|#.*#|.*(?:~|\.(?:log|tmp|pid|pyc|(?:db|sqlite3?)(?:-\w+)?)))$/;

export interface Target {
  /** A file or a folder. */
  base: string;
  /** Whether a path at or under `base` is worth looking into. */
  holds(path: string): boolean;
  matches(file: string): boolean;
}

/** `written` is a file, a folder, or a pattern with "*". A relative one starts at the server's working folder. */
export function targetOf(written: string, source: ServerSource): Target {
  const cwd = source.type === 'command' ? source.cwd : undefined;
  const parts = resolve(
    cwd ?? homedir(),
    written.replace(/^~(?=$|[\\/])/, () => homedir()),
  ).split(sep);
  const firstWild = parts.findIndex((part) => part.includes('*'));
  const pattern = firstWild < 0 ? undefined : picomatch(parts.splice(firstWild).join('/'));
  const base = resolve(parts.join(sep) + sep);
  const steps = (path: string): string[] => relative(base, path).split(sep);
  const holds = (path: string): boolean => !steps(path).some((step) => NOT_SOURCE.test(step));
  return { base, holds, matches: (file) => holds(file) && (pattern?.(steps(file).join('/')) ?? true) };
}

/** Refuses what could not be watched, before it is saved. */
export function checkWatch(watch: string[], source: ServerSource): void {
  const bad = (reason: string, nextStep: string): UserError => new UserError('BAD_WATCH', reason, nextStep);
  for (const written of watch) {
    if (source.type !== 'command')
      throw bad('Only a server that is a command can restart when files change.', 'Leave the watching out.');
    const { base } = targetOf(written, source);
    if (!existsSync(base)) throw bad(`${base} does not exist, so it cannot be watched.`, 'Check the path.');
    if (base === homedir() || base === dirname(base))
      throw bad(`${base} holds too much to watch.`, "Name the folder of the server's own files.");
  }
}
