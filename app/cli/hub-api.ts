import { type ApiClient, socketClient } from '../api/socket-client.ts';
import { connectToHub } from '../home/address.ts';
import { defaultHome } from '../home/home.ts';
import { findInstallation } from '../home/installation.ts';
import { connectOrStart } from '../home/start-hub.ts';

export const home = defaultHome();

// The build puts every part of the CLI in one folder.
export const installation = findInstallation(import.meta.dirname);

/** The first request starts the hub if it is not running. */
export const api: ApiClient = socketClient(() => connectOrStart(home, 'apiSocket', installation.headless));

/** For what must never start the hub. Its requests fail while that is stopped. */
export const runningApi: ApiClient = socketClient(
  async () => (await connectToHub(home, 'apiSocket')) ?? Promise.reject(new Error('Patchbay is not running.')),
);

/** Aborts at Ctrl-C, or when the process is told to end. Without it, those end the command at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(name, () => controller.abort());
  return controller.signal;
}
