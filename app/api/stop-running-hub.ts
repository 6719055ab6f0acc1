import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../errors.ts';
import { connectToHub, readAddress } from '../home/address.ts';
import type { Home } from '../home/home.ts';
import { readProcesses } from '../upstream/processes/process-table.ts';
import { atMost, ignore } from '../waiting.ts';
import { socketClient } from './socket-client.ts';

const PATIENCE_MS = 30_000;

/** Stops the hub of another process, and returns once it and its children are gone. False if none was running. */
export async function stopRunningHub(home: Home, how: 'quit' | 'hand-over'): Promise<boolean> {
  const socket = await connectToHub(home, 'apiSocket');
  const pid = readAddress(home)?.pid;
  if (!socket || !pid) return false;
  const started = performance.now();
  // The hub may hang up before it answers, so its process is what counts.
  await atMost(
    PATIENCE_MS,
    socketClient(async () => socket)
      .hub.stop.mutate(how)
      .catch(ignore),
  );
  while ((await readProcesses(pid)).length > 0) {
    if (performance.now() - started > PATIENCE_MS) {
      throw new UserError(
        'HUB_STUCK',
        `Patchbay has not stopped after ${PATIENCE_MS / 1000} seconds.`,
        `End its process, ${pid}, yourself.`,
      );
    }
    await sleep(20);
  }
  return true;
}
