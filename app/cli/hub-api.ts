import { type ApiClient, socketClient } from '../api/socket-client.ts';
import { connectToHub } from '../home/address.ts';
import { connectOrStart } from '../home/start-hub.ts';
import { home, installation } from './this-process.ts';

/** The first request starts the hub if it is not running. */
export const api: ApiClient = socketClient(() => connectOrStart(home, 'apiSocket', installation.headless));

/** For what must never start the hub. Its requests fail while that is stopped. */
export const runningApi: ApiClient = socketClient(
  async () => (await connectToHub(home, 'apiSocket')) ?? Promise.reject(new Error('Patchbay is not running.')),
);
