import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { HttpEndpoint } from '../gateway/http/http-endpoint.ts';
import { listen } from '../listen.ts';
import { ignore } from '../waiting.ts';
import type { Parts } from './context.ts';
import { loopbackRoutes, type Routes, socketRoutes } from './routes.ts';

const HOST = '127.0.0.1';

/** The hub's two HTTP listeners: the API on a user-only socket, and everything on a loopback port. */
export class Listeners {
  readonly #parts: Parts;
  readonly #socket: Server;
  readonly #loopback: Server;

  constructor(parts: Parts, mcp: HttpEndpoint) {
    this.#parts = parts;
    this.#socket = serverFor(socketRoutes(parts));
    this.#loopback = serverFor(loopbackRoutes(parts, mcp));
  }

  async start(socketPath: string): Promise<void> {
    const { settings } = this.#parts;
    const remembered = settings.current.port;
    await listen(this.#loopback, { host: HOST, port: remembered ?? 0 }).catch(() =>
      listen(this.#loopback, { host: HOST, port: 0 }),
    );
    const { port } = this.#loopback.address() as AddressInfo;
    if (port !== remembered) settings.update((draft) => Object.assign(draft, { port }));
    await listen(this.#socket, { path: socketPath });
  }

  stop(): void {
    for (const server of [this.#socket, this.#loopback]) server.close(ignore).closeAllConnections();
  }
}

function serverFor(routes: Routes): Server {
  // A longer keep-alive than any client's, so that none sends a call on a socket that is being closed.
  return createServer(
    { keepAliveTimeout: 120_000 },
    getRequestListener(routes.fetch, { overrideGlobalObjects: false }),
  );
}
