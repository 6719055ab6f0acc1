import { existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../errors.ts';
import { connectToHub } from '../home/address.ts';
import type { Home } from '../home/home.ts';
import { connectOrStart, type Launch } from '../home/start-hub.ts';

const SUCCESSOR_MS = 20_000;

/** Why the bridge needs a connection. */
export type Occasion = 'launch' | 'lost' | 'handover';

/** Finds a hub for the bridge, and starts one unless a person stopped it after this bridge was launched. */
export async function reachHub(home: Home, occasion: Occasion, headless?: Launch): Promise<Socket> {
  const isStopped = (): boolean => occasion !== 'launch' && existsSync(home.stoppedOnPurpose);
  // During a handover the next hub is already on its way, and starting another would only race it.
  const patience = occasion === 'handover' ? SUCCESSOR_MS : 0;
  for (const started = performance.now(); ; await sleep(50)) {
    const socket = await connectToHub(home, 'bridgeSocket');
    if (socket) return socket;
    if (isStopped() || (!existsSync(home.root) && occasion !== 'launch')) {
      throw new UserError('NOT_RUNNING', 'Patchbay is not running.', 'Ask the user to open Patchbay, then try again.');
    }
    if (performance.now() - started >= patience) return connectOrStart(home, 'bridgeSocket', headless);
  }
}
