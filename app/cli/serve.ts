import { once } from 'node:events';
import { flushCompileCache } from 'node:module';
import { UserError } from '../errors.ts';
import { EXIT_ALREADY_RUNNING } from '../home/start-hub.ts';
import { startHub } from '../hub.ts';
import { keepHeapSmall } from '../keep-heap-small.ts';
import { log } from '../log.ts';
import { note, print } from './output.ts';
import { home, installation, interruption } from './this-process.ts';

/** Long enough for the client that started the hub to have had its lists. */
const SETTLED_MS = 1000;

/** Runs the hub until it is stopped. */
export async function serve(): Promise<void> {
  const interrupted = once(interruption(), 'abort');
  // The hub serves every client, so a fault in one part must not end it.
  for (const event of ['uncaughtException', 'unhandledRejection']) process.on(event, log.fault);
  process.stderr.on('error', () => {});
  try {
    const hub = await startHub({ home, installation });
    print(
      { pid: process.pid, url: hub.url },
      () => `Patchbay is running at ${hub.url}. Run "patchbay open" to see it.`,
    );
    keepHeapSmall();
    // Node would save it at exit, which a hub that is killed never reaches.
    setTimeout(flushCompileCache, SETTLED_MS).unref();
    await Promise.race([hub.stopped, interrupted.then(() => hub.stop())]);
  } catch (error) {
    if (!(error instanceof UserError) || error.code !== 'ALREADY_RUNNING') throw error;
    note(error.message);
    process.exitCode = EXIT_ALREADY_RUNNING;
  }
}
