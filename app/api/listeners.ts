import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { listen } from '../listen.ts';
import { log } from '../log.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { ignore } from '../waiting.ts';

const HOST = '127.0.0.1';

export interface Handlers {
  socket: RequestListener;
  loopback: RequestListener;
}

/** The hub's two HTTP listeners: the API on a user-only socket, and everything on a loopback port. */
export class Listeners {
  /** Says so if the remembered port was taken. */
  notice: string | undefined;
  readonly #settings: SettingsStore;
  readonly #socket: Server;
  readonly #loopback: Server;

  constructor(settings: SettingsStore, handlers: () => Promise<Handlers>) {
    this.#settings = settings;
    this.#socket = serverFor(async () => (await handlers()).socket);
    this.#loopback = serverFor(async () => (await handlers()).loopback);
  }

  async start(socketPath: string): Promise<void> {
    const settings = this.#settings;
    const remembered = settings.current.port;
    await listen(this.#loopback, { host: HOST, port: remembered ?? 0 }).catch(() =>
      listen(this.#loopback, { host: HOST, port: 0 }),
    );
    const { port } = this.#loopback.address() as AddressInfo;
    if (port !== remembered) settings.update((draft) => Object.assign(draft, { port }));
    if (remembered && port !== remembered) {
      this.notice = `Port ${remembered} was taken, so Patchbay has moved to http://${HOST}:${port}. Give that address to clients that use a token.`;
      log.warn(this.notice);
    }
    await listen(this.#socket, { path: socketPath });
  }

  stop(): void {
    for (const server of [this.#socket, this.#loopback]) server.close(ignore).closeAllConnections();
  }
}

function serverFor(handler: () => Promise<RequestListener>): Server {
  // A longer keep-alive than any client's, so that none sends a call on a socket that is being closed.
  return createServer({ keepAliveTimeout: 120_000 }, (request, response) => {
    handler().then(
      (handle) => handle(request, response),
      (error) => {
        log.fault(error);
        response.destroy();
      },
    );
  });
}
