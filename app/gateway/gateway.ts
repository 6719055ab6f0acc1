import { EventEmitter } from 'node:events';
import { asText } from '../../servers/kit/as-text.ts';
import type { Traffic } from '../activity/traffic.ts';
import type { UserError } from '../errors.ts';
import { maskWith } from '../policy/masking/masker.ts';
import type { PipelineParts } from '../policy/pipeline.ts';
import type { Rules } from '../policy/rules/rules.ts';
import type { Notification, Params, Result } from '../protocol/messages.ts';
import type { Caller, Origin } from '../upstream/caller.ts';
import type { Server } from '../upstream/server.ts';
import type { Servers } from '../upstream/servers.ts';
import type { Entrance } from './entrance.ts';
import { forHandshakeClient } from './eras.ts';
import type { Inventory } from './inventory/inventory.ts';
import type { Lists } from './inventory/view.ts';
import { changedLists } from './listeners.ts';
import { Offers } from './offers.ts';
import { ParkedRequests } from './parked-requests.ts';
import { Router } from './router.ts';
import { Session, type SessionOptions } from './session.ts';

/** What clients see. It holds their sessions, and tells them what changes. */
export class Gateway extends EventEmitter<{ sessions: []; opened: [client: string] }> {
  readonly inventory: Inventory;
  readonly offers: Offers;
  readonly router: Router;
  readonly traffic: Traffic;
  readonly #servers: Servers;
  readonly #rules: Rules;
  readonly #parked = new ParkedRequests();
  /** Each with the lists that it was last told about. */
  readonly #sessions = new Map<Session, Lists>();

  constructor(parts: Omit<PipelineParts, 'cutResults'> & { servers: Servers; traffic: Traffic }) {
    super();
    this.#servers = parts.servers;
    this.#rules = parts.rules;
    this.traffic = parts.traffic;
    this.inventory = parts.inventory;
    this.offers = new Offers(parts.rules);
    this.router = new Router({ ...parts, offers: this.offers });
    this.inventory.on('change', () => this.#announceChanges());
    parts.servers.on('notification', (...details) => this.#passOn(...details));
  }

  open(options: SessionOptions): Session {
    const session = new Session(options, { router: this.router, servers: this.#servers, parked: this.#parked });
    this.#sessions.set(session, this.#listsOf(session));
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

  /** For a caller that is no model: where the hub refuses a call or cannot finish it, this throws why. */
  async callOrThrow(params: Params, caller: Caller, entrance: Entrance = {}): Promise<Result> {
    let failure: UserError | undefined;
    const result = await this.router.request('tools/call', params, caller, {
      ...entrance,
      failed: (error) => (failure = error),
    });
    if (failure) throw failure;
    return forHandshakeClient(result);
  }

  connectedClients(): string[] {
    return [...new Set([...this.#sessions.keys()].map(({ origin }) => origin.client))];
  }

  #listsOf({ options: { only, client } }: Session): Lists {
    return this.offers.lists(this.inventory.view(only), client);
  }

  #announceChanges(): void {
    for (const [session, before] of this.#sessions) {
      const after = this.#listsOf(session);
      this.#sessions.set(session, after);
      session.listsChanged(changedLists(before, after));
    }
  }

  #passOn(server: Server, message: Notification, owner: Origin | undefined): void {
    const { method, params = {} } = message;
    if (method === 'notifications/message') {
      server.log.add(`[${asText(params.level)}] ${asText(params.data)}`);
    }
    for (const session of this.#sessions.keys()) {
      const { id, client } = session.origin;
      const task = 'taskId' in params ? this.router.tasks.find(client, server, params.taskId) : undefined;
      const isAnothers = owner ? owner.id !== id : 'taskId' in params && !task;
      if (isAnothers || (!task && this.#rules.isServerBlocked(client, server.id))) continue;
      const masks = task
        ? this.#rules.covering('mask', client, task)
        : this.#rules.coveringServer('mask', client, server.id);
      session.overhear(server, { ...message, params: maskWith(masks, message.params) });
    }
  }
}
