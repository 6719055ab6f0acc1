import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Simulator } from '../kit/device-kind.ts';

/** A simulated lamp on loopback. */
export async function simulateLamp(wantedPort = 0): Promise<Simulator> {
  let percent = 0;
  const server = createServer(async (request, response) => {
    if (request.method === 'PUT') percent = Number(await text(request));
    response.setHeader('content-type', 'application/json').end(JSON.stringify({ serial: 'SIMULATED-1', percent }));
  });
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const stop = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { host: '127.0.0.1', port, settings: {}, instanceName: 'Lamp', stop };
}
