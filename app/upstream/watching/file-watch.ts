import { watch } from 'chokidar';
import { messageOf } from '../../errors.ts';
import { ignore } from '../../waiting.ts';
import type { Target } from './targets.ts';

/** A save or a build touches several files, and should cause one restart. */
const QUIET_MS = 200;
const MOST_PATHS = 10_000;
/** A file that changes this soon after this many starts in a row is one that the server writes. */
const OWN_FILE = { starts: 4, withinMs: 1000 };

interface Watched {
  restart(): Promise<unknown>;
  /** Into the server's own output, where its author looks. */
  say(text: string): void;
}

/** Restarts one server when its files change, until the returned function is called. */
export function watchFiles(targets: Target[], { restart, say }: Watched): () => Promise<void> {
  const seen = new Set<string>();
  const changed = new Set<string>();
  /** For each file, how many starts in a row it changed after. */
  const streaks = new Map<string, number>();
  let startedAt = Number.NEGATIVE_INFINITY;
  let timer: NodeJS.Timeout | undefined;

  async function restartNow(): Promise<void> {
    const isSoon = performance.now() - startedAt < OWN_FILE.withinMs + QUIET_MS;
    let cause: string | undefined;
    for (const file of changed) {
      const streak = isSoon ? (streaks.get(file) ?? 0) + 1 : 0;
      streaks.set(file, streak);
      if (streak < OWN_FILE.starts) cause ??= file;
      if (streak === OWN_FILE.starts) say(`${file} changes at each start, so that no longer causes another.`);
    }
    changed.clear();
    if (cause === undefined) return;
    say(`Restarting, because ${cause} changed.`);
    startedAt = Number.POSITIVE_INFINITY;
    await restart().catch(ignore);
    startedAt = performance.now();
  }

  const watcher = watch(
    targets.map(({ base }) => base),
    {
      ignoreInitial: true,
      followSymlinks: false,
      ignored(path) {
        if (!targets.some(({ holds }) => holds(path))) return true;
        return !seen.has(path) && (seen.size >= MOST_PATHS || !seen.add(path));
      },
    },
  );
  watcher.on('all', (event, file) => {
    if (event.startsWith('unlink')) seen.delete(file);
    if (event.endsWith('Dir') || !targets.some(({ matches }) => matches(file))) return;
    changed.add(file);
    clearTimeout(timer);
    timer = setTimeout(restartNow, QUIET_MS);
  });
  watcher.on('error', (error) => say(`Some files cannot be watched: ${messageOf(error)}`));
  watcher.on('ready', () => {
    const limit =
      seen.size < MOST_PATHS ? '' : ` Only the first ${MOST_PATHS} files are watched, so name a smaller folder.`;
    say(`Watching ${targets.map(({ base }) => base).join(', ')}.${limit}`);
  });
  return async () => {
    clearTimeout(timer);
    await watcher.close();
  };
}
