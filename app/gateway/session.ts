import { once } from 'node:events';
import { asText } from '../../servers/kit/as-text.ts';
import { IDENTITY } from '../identity.ts';
import {
  ErrorCode,
  errorResponse,
  isRequest,
  isResponse,
  type JsonObject,
  type Message,
  methodNotFound,
  type Notification,
  notification,
  objectOf,
  type Params,
  type Request,
  type RequestId,
  type Result,
  RpcError,
} from '../protocol/messages.ts';
import { OutgoingRequests } from '../protocol/outgoing-requests.ts';
import { BadMessage } from '../protocol/parse-message.ts';
import {
  ALL_REVISIONS,
  HANDSHAKE_REVISIONS,
  isAtLeast,
  LATEST_HANDSHAKE_REVISION,
  LIST_FLAGS,
  type ListName,
  TASKS_EXTENSION,
} from '../protocol/revisions.ts';
import type { Origin } from '../upstream/caller.ts';
import type { Server } from '../upstream/server.ts';
import type { Servers } from '../upstream/servers.ts';
import type { Entrance } from './entrance.ts';
import {
  checkLogLevel,
  checkTaskRequest,
  forHandshakeClient,
  forStatelessClient,
  isStateless,
  readEnvelope,
  recoverForStatelessClient,
  withLinksAsText,
  withoutEnvelope,
} from './eras.ts';
import { Listener } from './listeners.ts';
import type { ParkedRequests, Round } from './parked-requests.ts';
import type { Router } from './router.ts';

/** Everything is offered from the start, because a server that has it can be switched on at any time. */
const CAPABILITIES = {
  tools: { listChanged: true },
  prompts: { listChanged: true },
  resources: { listChanged: true, subscribe: true },
  completions: {},
  logging: {},
};
const TASK_CAPABILITY = { tasks: { list: {}, cancel: {}, requests: { tools: { call: {} } } } };

export type Send = (message: Message) => void;

export interface SessionOptions extends Pick<Entrance, 'only' | 'token'> {
  /** Tells this connection from the client's others. */
  id: string;
  client: string;
  /** For messages that belong to no request. */
  send: Send;
}

export interface SessionHost {
  router: Router;
  servers: Servers;
  parked: ParkedRequests;
}

/** One client's conversation with the hub, in either era and over any transport. The hub answers the handshake itself. */
export class Session {
  readonly options: SessionOptions;
  readonly origin: Origin;
  readonly #host: SessionHost;
  readonly #entrance: Entrance;
  readonly #inFlight = new Map<unknown, AbortController>();
  readonly #questions = new OutgoingRequests('patchbay-');
  readonly #listeners = new Set<Listener>();
  readonly #reached = new Set<string>();
  /** Exists once the client has shaken hands. */
  #own: Listener | undefined;
  #logLevel: string | undefined;
  #knowsLinks = true;

  constructor(options: SessionOptions, host: SessionHost) {
    const { id, client, only, token, send } = options;
    this.options = options;
    this.#host = host;
    this.#entrance = { only, token, reached: (server) => this.#reached.add(server.id) };
    this.origin = {
      id,
      client,
      capabilities: {},
      ask: (method, params, signal) => this.#questions.ask(send, method, params, signal),
    };
  }

  /** Whether a request other than a standing `subscriptions/listen` is under way. */
  get isBusy(): boolean {
    return this.#inFlight.size > this.#listeners.size - (this.#own ? 1 : 0);
  }

  /** Resolves once a request has been answered or cancelled. All that belongs to it goes through `reply`. */
  async receive(message: Message | BadMessage, reply: Send = this.options.send): Promise<void> {
    if (message instanceof BadMessage) {
      if (message.isRequest) reply(errorResponse(message.id, message));
      else this.#questions.settle(errorResponse(message.id, message));
    } else if (isRequest(message)) await this.#answer(message, reply);
    else if (isResponse(message)) this.#questions.settle(message);
    else if (message.method === 'notifications/cancelled') this.cancel(message.params?.requestId);
    else if (message.method === 'notifications/roots/list_changed') {
      for (const server of this.#host.servers.all()) server.rootsChanged(this.origin);
    }
  }

  cancel(requestId: unknown): void {
    this.#inFlight.get(requestId)?.abort(new Error('The client cancelled the call.'));
  }

  listsChanged(names: ListName[]): void {
    for (const listener of this.#listeners) listener.listsChanged(names);
  }

  /** Passes on what a server says between requests, if this client has dealings with it. */
  overhear(server: Server, { method, params }: Notification): void {
    if (this.options.only !== server.id && !this.#reached.has(server.id)) return;
    if (method !== 'notifications/message' || isAtLeast(params?.level, this.#logLevel ?? 'debug'))
      this.#own?.notify(method, params);
  }

  close(): void {
    const gone = new Error('The client disconnected.');
    for (const request of this.#inFlight.values()) request.abort(gone);
    this.#questions.failAll(gone);
    this.#own?.close();
  }

  async #answer({ id, method, params: given }: Request, reply: Send): Promise<void> {
    if (this.#inFlight.has(id)) {
      reply(errorResponse(id, new RpcError(ErrorCode.invalidRequest, 'A request with this id is still under way.')));
      return;
    }
    const params = given ?? {};
    const controller = new AbortController();
    const { signal } = controller;
    this.#inFlight.set(id, controller);
    try {
      const handle = isStateless(method, params) ? this.#stateless : this.#handshake;
      const result = await handle.call(this, { jsonrpc: '2.0', id, method, params }, signal, reply);
      if (!signal.aborted) reply({ jsonrpc: '2.0', id, result });
    } catch (error) {
      if (!signal.aborted) reply(errorResponse(id, error));
    } finally {
      this.#inFlight.delete(id);
    }
  }

  async #handshake({ method, params = {} }: Request, signal: AbortSignal, reply: Send): Promise<Result> {
    const { router, servers } = this.#host;
    switch (method) {
      case 'initialize':
        return this.#initialize(params);
      case 'ping':
        return {};
      case 'logging/setLevel':
        this.#logLevel = checkLogLevel(params.level);
        for (const server of servers.all()) server.wantLogs(this.#logLevel);
        return {};
      case 'resources/subscribe':
        await this.#subscribe(this.#listenOwn(), params.uri, this.origin);
        return {};
      case 'resources/unsubscribe':
        this.#own?.unsubscribe(asText(params.uri));
        return {};
    }
    const round = this.#round(params, signal, reply, {
      era: 'handshake',
      capabilities: this.origin.capabilities,
      logLevel: this.#logLevel,
    });
    let send = reply;
    const ask: Origin['ask'] = (question, details, withdrawn) =>
      this.#questions.ask(send, question, details, withdrawn);
    try {
      const result = await router.request(method, withoutEnvelope(params), { ...round, ask }, this.#entrance);
      return forHandshakeClient(this.#knowsLinks ? result : withLinksAsText(result));
    } finally {
      // A per-client server that this request started asks through it later too, when its stream has closed.
      send = this.options.send;
    }
  }

  async #stateless({ id, method, params = {} }: Request, signal: AbortSignal, reply: Send): Promise<Result> {
    const { router, parked } = this.#host;
    const envelope = readEnvelope(params);
    if (method === 'server/discover') {
      return forStatelessClient(method, {
        supportedVersions: ALL_REVISIONS,
        capabilities: { ...CAPABILITIES, extensions: { [TASKS_EXTENSION]: {} } },
        instructions: await this.#host.router.instructions(this.origin.client, this.#entrance),
      });
    }
    if (method === 'subscriptions/listen')
      return this.#listen(id, objectOf(params.notifications), envelope.capabilities, signal, reply);
    if (method.startsWith('tasks/')) checkTaskRequest(method, envelope.capabilities);
    const round = this.#round(params, signal, reply, { era: 'stateless', ...envelope });
    const result = await parked
      .run(method, params, round, (caller) => router.request(method, withoutEnvelope(params), caller, this.#entrance))
      .catch(recoverForStatelessClient);
    return forStatelessClient(method, result);
  }

  #round(
    params: Params,
    signal: AbortSignal,
    reply: Send,
    terms: Pick<Round, 'era' | 'capabilities' | 'logLevel'>,
  ): Round {
    const progressToken = params._meta?.progressToken;
    // A stateless client gets log messages only when it asks. A handshake client gets them until it says otherwise.
    const threshold = terms.logLevel ?? (terms.era === 'handshake' ? 'debug' : undefined);
    return {
      id: this.origin.id,
      client: this.origin.client,
      ...terms,
      signal,
      progress:
        progressToken === undefined
          ? undefined
          : (progress) => reply(notification('notifications/progress', { ...progress, progressToken })),
      log: (entry) =>
        threshold && isAtLeast(entry.level, threshold) && reply(notification('notifications/message', entry)),
    };
  }

  async #initialize({ protocolVersion, capabilities }: Params): Promise<Result> {
    this.origin.capabilities = objectOf(capabilities);
    const instructions = await this.#host.router.instructions(this.origin.client, this.#entrance);
    const revision = HANDSHAKE_REVISIONS.find((known) => known === protocolVersion) ?? LATEST_HANDSHAKE_REVISION;
    this.#knowsLinks = revision >= '2025-06-18';
    this.#listenOwn();
    return {
      protocolVersion: revision,
      capabilities: revision === LATEST_HANDSHAKE_REVISION ? { ...CAPABILITIES, ...TASK_CAPABILITY } : CAPABILITIES,
      serverInfo: IDENTITY,
      instructions,
    };
  }

  #listenOwn(): Listener {
    this.#own ??= new Listener(this.options.send);
    this.#listeners.add(this.#own);
    return this.#own;
  }

  /** Lasts until the client cancels it. */
  async #listen(
    id: RequestId,
    filter: JsonObject,
    capabilities: JsonObject,
    signal: AbortSignal,
    reply: Send,
  ): Promise<Result> {
    const listener = new Listener(reply, { id, filter });
    const cancelled = once(signal, 'abort');
    const uris = Array.isArray(filter.resourceSubscriptions) ? filter.resourceSubscriptions : undefined;
    const origin: Origin = { ...this.origin, capabilities, ask: (method) => Promise.reject(methodNotFound(method)) };
    const attempts = await Promise.allSettled((uris ?? []).map((uri) => this.#subscribe(listener, uri, origin)));
    const lists = Object.values(LIST_FLAGS).filter((flag) => filter[flag] === true);
    listener.notify('notifications/subscriptions/acknowledged', {
      notifications: {
        ...Object.fromEntries(lists.map((flag) => [flag, true])),
        resourceSubscriptions: uris?.filter((_, index) => attempts[index]?.status === 'fulfilled'),
      },
    });
    this.#listeners.add(listener);
    await cancelled;
    this.#listeners.delete(listener);
    listener.close();
    return {};
  }

  #subscribe(listener: Listener, uri: unknown, origin: Origin): Promise<void> {
    // Nothing may go out on a stream before its acknowledgement.
    const onUpdate = (params: Params): unknown =>
      this.#listeners.has(listener) && listener.notify('notifications/resources/updated', params);
    return listener.subscribe(asText(uri), () => this.#host.router.subscribe(uri, origin, this.#entrance, onUpdate));
  }
}
