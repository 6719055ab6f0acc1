import { once } from 'node:events';
import type { ListenOptions, Server } from 'node:net';

export async function listen(server: Server, options: ListenOptions): Promise<void> {
  await once(server.listen(options), 'listening');
}
