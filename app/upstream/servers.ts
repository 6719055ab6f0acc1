import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { RENAME_METHOD } from '../../servers/kit/manifest.ts';
import type { Traffic } from '../activity/traffic.ts';
import { UserError } from '../errors.ts';
import type { Notification } from '../protocol/messages.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import { hubCaller, type Origin } from './caller.ts';
import { OWN_IDS } from './check-server.ts';
import { familyOf, isFamily } from './manifests.ts';
import type { Questions } from './questions.ts';
import { type RouteParts, routeTo } from './routes.ts';
import { Server, type ServerHost } from './server.ts';

interface ServersEvents {
  state: [];
  /** What clients can list may have changed. */
  listing: [];
  removed: [server: Server];
  notification: [server: Server, notification: Notification, owner?: Origin];
}

/** All servers behind the hub, kept in step with the settings. */
export class Servers extends EventEmitter<ServersEvents> {
  readonly #parts: RouteParts;
  readonly #host: ServerHost;
  readonly #changes = new Set<Promise<unknown>>();
  #servers = new Map<string, Server>();
  #devices: DeviceSettings[] = [];

  constructor(parts: RouteParts & { traffic: Traffic; questions: Questions }) {
    super();
    this.#parts = parts;
    this.#host = {
      ...parts,
      mask: parts.secrets.mask,
      isFamily,
      route: (...server) => routeTo(...server, parts),
      stateChanged: () => this.emit('state'),
      listingChanged: () => this.emit('listing'),
      notification: (...details) => this.emit('notification', ...details),
    };
  }

  start(): void {
    this.#parts.settings.on('change', this.#follow);
    this.#follow();
  }

  async stop(): Promise<void> {
    this.#parts.settings.off('change', this.#follow);
    await Promise.all([this.applied(), ...this.all().map((server) => server.close('stopped with Patchbay'))]);
  }

  /** In the order in which they were added. */
  all(): Server[] {
    return [...this.#servers.values()];
  }

  find(id: string): Server | undefined {
    return this.#servers.get(id);
  }

  get(id: string): Server {
    const server = this.find(id);
    if (server) return server;
    if (OWN_IDS.includes(id))
      throw new UserError(
        'OWN_SERVER',
        `"${id}" is a part of Patchbay.`,
        'Switch its tools with "patchbay disable-tool".',
      );
    const known = [...this.#servers.keys()].join(', ');
    throw new UserError(
      'UNKNOWN_SERVER',
      `There is no server "${id}".`,
      known ? `Choose from: ${known}.` : 'Add one with "patchbay add".',
    );
  }

  /** Resolves once processes match the settings: those that had to go are gone. */
  async applied(): Promise<void> {
    await Promise.all(this.#changes);
  }

  /** After sleep. A device server is restarted, since its own connections are stale too. */
  async wake(): Promise<void> {
    await Promise.all(
      this.all().map((server) => (isFamily(server.settings) ? this.#restartFamily(server) : server.probe())),
    );
  }

  readonly #follow = (): void => {
    const { servers, devices } = this.#parts.settings.current;
    const [before, devicesBefore] = [this.#servers, this.#devices];
    this.#servers = new Map(
      servers.map((settings) => [settings.id, before.get(settings.id) ?? new Server(settings, this.#host)]),
    );
    this.#devices = devices;
    for (const [id, server] of before) {
      if (this.#servers.has(id)) continue;
      this.#track(server.close('was removed', { forget: true }));
      this.emit('removed', server);
    }
    for (const settings of servers) {
      const server = this.get(settings.id);
      const own = (all: DeviceSettings[]): DeviceSettings[] => all.filter((device) => familyOf(device) === settings.id);
      if (!before.has(settings.id)) server.begin();
      else if (!isDeepStrictEqual(settings, server.settings)) this.#track(server.reconfigure(settings));
      if (before.has(settings.id) && !isDeepStrictEqual(own(devices), own(devicesBefore)))
        this.#track(this.#updateFamily(server, own(devicesBefore), own(devices)));
    }
    this.emit('listing');
  };

  /** A new name alone is no reason to end the calls and connections of a whole family. */
  #updateFamily(server: Server, before: DeviceSettings[], after: DeviceSettings[]): Promise<unknown> {
    const [was, is] = [before, after].map((devices) => devices.map(({ name: _name, ...rest }) => rest));
    if (server.settings.perClient || !isDeepStrictEqual(was, is)) return this.#restartFamily(server);
    const names = Object.fromEntries(after.map(({ id, name }) => [id, name]));
    return server.request(RENAME_METHOD, { names }, hubCaller()).catch(() => this.#restartFamily(server));
  }

  async #restartFamily(server: Server): Promise<void> {
    await server.stop('is reconnecting its devices');
    server.begin();
  }

  #track(change: Promise<unknown>): void {
    this.#changes.add(change);
    void change.finally(() => this.#changes.delete(change));
  }
}
