import { EventEmitter } from 'node:events';
import type { Activity } from '../activity/activity.ts';
import type { Traffic } from '../activity/traffic.ts';
import type { Notification } from '../protocol/messages.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import type { Origin } from '../upstream/caller.ts';
import type { Server } from '../upstream/server.ts';
import type { Servers } from '../upstream/servers.ts';
import { Inventory } from './inventory/inventory.ts';
import type { Lists } from './inventory/view.ts';
import { changedLists } from './listeners.ts';
import { ParkedRequests } from './parked-requests.ts';
import { Router } from './router.ts';
import { Session, type SessionOptions } from './session.ts';

/** What clients see. It holds their sessions, and tells them what changes. */
export class Gateway extends EventEmitter<{ sessions: []; opened: [client: string] }> {
  readonly inventory: Inventory;
  readonly router: Router;
  readonly traffic: Traffic;
  readonly #servers: Servers;
  readonly #parked = new ParkedRequests();
  readonly #sessions = new Set<Session>();
  /** The lists that the sessions on each endpoint were last told about. */
  readonly #announced = new Map<string | undefined, Lists>();

  constructor(parts: { servers: Servers; activity: Activity; settings: SettingsStore; traffic: Traffic }) {
    super();
    this.#servers = parts.servers;
    this.traffic = parts.traffic;
    this.inventory = new Inventory(parts.servers);
    this.router = new Router({ ...parts, inventory: this.inventory });
    this.inventory.on('change', () => this.#announceChanges());
    parts.servers.on('notification', (...details) => this.#passOn(...details));
  }

  open(options: SessionOptions): Session {
    const session = new Session(options, {
      router: this.router,
      inventory: this.inventory,
      servers: this.#servers,
      parked: this.#parked,
    });
    if (!this.#announced.has(options.only)) this.#announced.set(options.only, this.inventory.view(options.only).lists);
    this.#sessions.add(session);
    this.emit('opened', options.client);
    this.emit('sessions');
    return session;
  }

  /** Cancels what the client left running. Its per-client servers stop too, unless it will be back under the same id. */
  close(session: Session, { keepServers = false } = {}): void {
    if (!this.#sessions.delete(session)) return;
    session.close();
    if (!keepServers) for (const server of this.#servers.all()) void server.release(session.origin);
    this.emit('sessions');
  }

  connectedClients(): string[] {
    return [...new Set([...this.#sessions].map(({ origin }) => origin.client))];
  }

  #announceChanges(): void {
    const byEndpoint = Map.groupBy(this.#sessions, ({ options }) => options.only);
    for (const [only, before] of this.#announced) {
      const sessions = byEndpoint.get(only);
      if (!sessions) {
        this.#announced.delete(only);
        continue;
      }
      const after = this.inventory.view(only).lists;
      this.#announced.set(only, after);
      const changed = changedLists(before, after);
      for (const session of sessions) session.listsChanged(changed);
    }
  }

  #passOn(server: Server, message: Notification, owner: Origin | undefined): void {
    const { method, params = {} } = message;
    if (method === 'notifications/message')
      server.log.add(
        `[${params.level}] ${typeof params.data === 'string' ? params.data : JSON.stringify(params.data)}`,
      );
    for (const session of this.#sessions) {
      const { id, client } = session.origin;
      const isAnothers = owner
        ? owner.id !== id
        : 'taskId' in params && !this.router.tasks.owns(client, server, params.taskId);
      if (!isAnothers) session.overhear(server, message);
    }
  }
}
