import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { CLIENT_META_KEY } from '../../servers/kit/manifest.ts';
import type { Traffic } from '../activity/traffic.ts';
import type { Home } from '../home/home.ts';
import { type JsonObject, type Notification, objectOf, type Params, type Result } from '../protocol/messages.ts';
import { isAtLeast, LIST_NAMES } from '../protocol/revisions.ts';
import type { Mask } from '../secrets/mask.ts';
import type { ServerSettings } from '../settings/schema.ts';
import { atMost, ignore } from '../waiting.ts';
import { type Caller, HUB_ORIGIN, type Origin } from './caller.ts';
import { connect, type Route } from './connect.ts';
import type { Connection } from './connection.ts';
import { Instance, type UpdateListener } from './instance.ts';
import type { Listing } from './listing.ts';
import type { Questions } from './questions.ts';
import { SavedListing } from './saved-listing.ts';
import { asServerFailure, ServerFailure } from './server-failure.ts';
import { ServerLog } from './server-log.ts';

/** How long after it is added a server's first listing is worth a client's wait. */
const FIRST_LISTING_MS = 2000;
/** How long a list waits for a reading that is under way. */
const FRESH_LISTING_MS = 250;
const UNANNOUNCED_STALE_MS = 5000;

export type ServerState = 'disabled' | 'idle' | 'starting' | 'running' | 'failed' | 'needs-sign-in';

export interface ServerHost {
  home: Home;
  mask: Mask;
  traffic: Traffic;
  questions: Questions;
  route(settings: ServerSettings, log: ServerLog, isFirstStart: boolean): Promise<Route>;
  isFamily(settings: ServerSettings): boolean;
  stateChanged(): void;
  listingChanged(): void;
  /** A notification that no request of a client caused. `owner` is set for a server that runs per client. */
  notification(server: Server, notification: Notification, owner?: Origin): void;
}

/** One server behind the hub: its settings, its saved lists, and its instances. A shared server has just one. */
export class Server {
  settings: ServerSettings;
  /** How often the person has stopped or changed it. */
  restarts = 0;
  readonly log: ServerLog;
  readonly #host: ServerHost;
  readonly #instances = new Map<string, Instance>();
  #saved: SavedListing;
  #triedAt = Number.NEGATIVE_INFINITY;
  #listingFailure: ServerFailure | undefined;
  #logLevel: string | undefined;
  #isClosed = false;

  constructor(settings: ServerSettings, host: ServerHost) {
    this.settings = settings;
    this.#host = host;
    this.log = new ServerLog(join(host.home.serverLogs, `${settings.id}.log`), host.mask);
    this.#saved = this.#openListing();
  }

  get id(): string {
    return this.settings.id;
  }

  get listing(): Listing {
    return this.#saved.current;
  }

  get connections(): Connection[] {
    return [...this.#instances.values()].flatMap(({ connection }) => connection ?? []);
  }

  get failure(): ServerFailure | undefined {
    if (!this.settings.enabled) return undefined;
    if (this.connections.length > 0) return this.#listingFailure;
    return [...this.#instances.values()].findLast(({ failure }) => failure)?.failure;
  }

  get state(): ServerState {
    if (!this.settings.enabled) return 'disabled';
    if (this.failure) return this.failure.remedy === 'sign-in' ? 'needs-sign-in' : 'failed';
    if (this.connections.length > 0) return this.listing.greeting ? 'running' : 'starting';
    return [...this.#instances.values()].some(({ isStarting }) => isStarting) ? 'starting' : 'idle';
  }

  /** Starts the server only if it must stay up, or has no saved lists. */
  begin(): void {
    if (this.settings.enabled && this.#staysUp()) void this.tryOut();
  }

  /** Starts the server and reads its lists. A failure shows in its state. */
  async tryOut(): Promise<void> {
    if (this.#saved.isNew) this.#triedAt = performance.now();
    this.#saved.isNew = false;
    await this.#instanceFor(HUB_ORIGIN).start().catch(ignore);
    await this.#saved.reading?.catch(ignore);
  }

  /** Waits briefly for lists that are on their way, and never for a slow server. */
  settled(): Promise<unknown> | undefined {
    if (!this.settings.enabled) return undefined;
    const firstWait = this.#triedAt + FIRST_LISTING_MS - performance.now();
    if (!this.listing.greeting) return firstWait > 0 && !this.failure ? atMost(firstWait, this.tryOut()) : undefined;
    const [connection] = this.connections;
    const capabilities = connection?.greeting.capabilities ?? {};
    const isSilent = LIST_NAMES.some((name) => capabilities[name] && !objectOf(capabilities[name]).listChanged);
    if (
      connection &&
      isSilent &&
      !this.#saved.reading &&
      performance.now() - this.#saved.readAt > UNANNOUNCED_STALE_MS
    ) {
      this.#refresh(connection);
    }
    return this.#saved.reading && atMost(FRESH_LISTING_MS, this.#saved.reading.catch(ignore));
  }

  async request(method: string, params: Params, caller: Caller, inputSchema?: JsonObject): Promise<Result> {
    // Under a name of its own, a stored call does not change which device its client last named.
    const client = caller.isAutomatic || caller.hasStoredDevice ? `${caller.client} (automation)` : caller.client;
    const named =
      this.settings.source.type === 'bundled'
        ? { ...params, _meta: { ...params._meta, [CLIENT_META_KEY]: client } }
        : params;
    return this.#enabledInstance(caller).request(method, named, caller, {
      timeoutMs: this.settings.timeoutSeconds * 1000,
      inputSchema,
    });
  }

  watch(uri: string, origin: Origin, listener: UpdateListener): ReturnType<Instance['watch']> {
    return this.#enabledInstance(origin).watch(uri, listener);
  }

  wantLogs(level: string): void {
    if (!this.#logLevel || !isAtLeast(level, this.#logLevel)) this.#logLevel = level;
    for (const connection of this.connections) connection.wantLogs(level);
  }

  rootsChanged(origin: Origin): void {
    const connection = this.settings.perClient ? this.#instances.get(origin.id)?.connection : undefined;
    if (connection?.greeting.era === 'handshake') void connection.channel.notify('notifications/roots/list_changed');
  }

  /** Ends the instance of a client that has gone. */
  async release(origin: Origin): Promise<void> {
    const instance = this.#instances.get(origin.id);
    await instance?.retire(this.#stopped('lost its client'));
    if (this.#instances.get(origin.id) === instance) this.#instances.delete(origin.id);
    if (instance) this.#saved.combine();
  }

  async reconfigure(settings: ServerSettings): Promise<void> {
    const before = this.settings;
    this.settings = settings;
    const isAnother = fingerprintOf(settings) !== fingerprintOf(before);
    if (isAnother) {
      this.#saved.delete();
      this.#saved = this.#openListing();
    }
    const mustRestart = (['enabled', 'perClient', 'idleSeconds'] as const).some((key) => before[key] !== settings[key]);
    if (isAnother || mustRestart) await this.stop(settings.enabled ? 'was changed' : 'was switched off');
    this.begin();
  }

  /** Subscriptions are kept, and taken up again at the next start. */
  async stop(why: string): Promise<void> {
    this.restarts++;
    this.#listingFailure = undefined;
    await Promise.all([...this.#instances.values()].map((instance) => instance.stop(this.#stopped(why))));
  }

  async probe(): Promise<void> {
    if (this.settings.enabled) await Promise.all([...this.#instances.values()].map((instance) => instance.probe()));
  }

  async close(why: string, { forget = false } = {}): Promise<void> {
    this.#isClosed = true;
    if (forget) this.#saved.delete();
    await Promise.all([...this.#instances.values()].map((instance) => instance.retire(this.#stopped(why))));
    if (forget) this.log.delete();
    else this.log.flush();
  }

  #stopped(why: string): ServerFailure {
    return new ServerFailure('STOPPED', `Server "${this.id}" ${why}.`, 'Check it in Patchbay.', 'restart');
  }

  #staysUp(): boolean {
    return this.settings.keepRunning || this.#host.isFamily(this.settings) || !this.listing.greeting;
  }

  #openListing(): SavedListing {
    const { home, mask, listingChanged } = this.#host;
    return new SavedListing(
      join(home.inventory, `${this.id}.json`),
      fingerprintOf(this.settings),
      mask,
      listingChanged,
    );
  }

  #refresh(connection: Connection): void {
    const settle = (failure?: ServerFailure): void => {
      this.#listingFailure = failure;
      this.#host.stateChanged();
    };
    const isPersonal = this.listing.greeting !== null && connection !== this.#instances.get(HUB_ORIGIN.id)?.connection;
    this.#saved.refresh(connection, isPersonal).then(
      () => settle(),
      (error) => settle(this.listing.greeting ? undefined : asServerFailure(this.id, error)),
    );
  }

  #enabledInstance(origin: Origin): Instance {
    if (this.settings.enabled) return this.#instanceFor(origin);
    throw new ServerFailure(
      'SWITCHED_OFF',
      `Server "${this.id}" is switched off.`,
      `Switch it on in Patchbay, or run "patchbay enable ${this.id}".`,
      'restart',
    );
  }

  #instanceFor(origin: Origin): Instance {
    const owner = this.settings.perClient ? origin : HUB_ORIGIN;
    let instance = this.#instances.get(owner.id);
    if (!instance) {
      instance = this.#createInstance(owner);
      this.#instances.set(owner.id, instance);
      if (this.#isClosed) void instance.retire(this.#stopped('has stopped'));
    }
    return instance;
  }

  #createInstance(origin: Origin): Instance {
    const { id: server } = this;
    const { traffic, questions, route, stateChanged } = this.#host;
    const instance: Instance = new Instance({
      server,
      changed: stateChanged,
      staysUp: () => this.settings.enabled && (origin === HUB_ORIGIN ? this.#staysUp() : this.settings.keepRunning),
      idleMs: () => this.settings.idleSeconds * 1000,
      connected: (connection) => {
        if (this.#logLevel) connection.wantLogs(this.#logLevel);
        this.#refresh(connection);
      },
      connect: async (signal, lost) => {
        if (!this.settings.enabled) throw this.#stopped('was switched off');
        const owner = this.settings.perClient ? origin : undefined;
        return connect({
          server,
          signal,
          lost,
          owner,
          route: await route(this.settings, this.log, !this.listing.greeting),
          knownEra: this.listing.greeting?.preferredEra,
          askPerson: (method, params, withdrawn) => questions.askIfWatched({ server, method, params }, withdrawn),
          notification: (message, caller) => this.#notified(instance, message, caller, owner),
          noise: (text) => this.log.add(text),
          traffic: (direction, message) => traffic.record('server', server, direction, message),
        });
      },
    });
    return instance;
  }

  #notified(instance: Instance, message: Notification, caller: Caller | undefined, owner: Origin | undefined): void {
    const { method, params = {} } = message;
    if (method.endsWith('/list_changed')) {
      if (instance.connection) this.#refresh(instance.connection);
    } else if (method === 'notifications/resources/updated') instance.updated(params);
    else if (method === 'notifications/message' && caller) caller.log?.(params);
    else this.#host.notification(this, message, owner);
  }
}

function fingerprintOf({ source, secrets }: ServerSettings): string {
  return createHash('sha256')
    .update(JSON.stringify([source, secrets]))
    .digest('hex')
    .slice(0, 16);
}
