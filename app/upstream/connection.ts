import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { asText } from '../../servers/kit/as-text.ts';
import { UserError } from '../errors.ts';
import {
  ErrorCode,
  type JsonObject,
  type Notification,
  objectOf,
  type Params,
  type Result,
  RpcError,
} from '../protocol/messages.ts';
import { isAtLeast, LIST_FLAGS, LIST_NAMES, META, needsInput, withoutMeta } from '../protocol/revisions.ts';
import { ignore } from '../waiting.ts';
import type { Caller } from './caller.ts';
import type { Channel, RequestOptions } from './channel.ts';
import { envelope, type Greeting } from './negotiate.ts';

const MOST_ROUNDS = 100;
const HOUSEKEEPING_MS = 30_000;
const RELISTEN_MS = 1000;

export interface ConnectionOptions {
  server: string;
  /** The capabilities to claim for a caller, or for the hub's own requests. */
  capabilitiesFor(caller?: Caller): JsonObject;
  ask(caller: Caller, method: string, params: Params): Promise<Result>;
  notification(notification: Notification): void;
}

/** One live link to a server. It offers the same requests and subscriptions whichever era the server speaks. */
export class Connection {
  readonly channel: Channel;
  readonly greeting: Greeting;
  readonly #options: ConnectionOptions;
  readonly #listening = new Map<string, AbortController>();
  #logLevel: string | undefined;

  constructor(channel: Channel, greeting: Greeting, options: ConnectionOptions) {
    this.channel = channel;
    this.greeting = greeting;
    this.#options = options;
  }

  async request(method: string, params: Params, options: RequestOptions): Promise<Result> {
    const { caller } = options;
    if (this.greeting.era === 'handshake') {
      // Without this, an answer to a question that has expired would run the call a second time.
      if ('requestState' in params)
        throw new RpcError(ErrorCode.invalidParams, 'That request state has expired. Make the call again.');
      if (caller?.logLevel) this.wantLogs(caller.logLevel);
      return this.channel.request(method, params, options);
    }
    const logLevel = caller?.logLevel ?? (caller?.era === 'handshake' && caller.log ? 'debug' : undefined);
    const _meta = {
      ...params._meta,
      ...envelope(this.#options.capabilitiesFor(caller)),
      ...(logLevel && { [META.logLevel]: logLevel }),
    };
    let answers: JsonObject = {};
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const result = await this.channel.request(method, { ...params, ...answers, _meta }, options);
      if (!needsInput(result) || !caller || caller.era === 'stateless') return result;
      answers = await this.#answersTo(result, caller);
    }
    throw new UserError(
      'TOO_MANY_QUESTIONS',
      `Server "${this.#options.server}" still had questions after ${MOST_ROUNDS} rounds.`,
      'Report this to its author.',
    );
  }

  /** A shared server logs at the most detailed level that anyone asked for. Each client's own level filters that. */
  wantLogs(level: string): void {
    if (this.greeting.era !== 'handshake' || !this.greeting.capabilities.logging) return;
    if (this.#logLevel && isAtLeast(level, this.#logLevel)) return;
    this.#logLevel = level;
    this.#housekeeping('logging/setLevel', { level }).catch(ignore);
  }

  /** A handshake server announces changes unasked. A stateless one has to be listened to. */
  async watchLists(): Promise<void> {
    const changing = LIST_NAMES.filter((name) => objectOf(this.greeting.capabilities[name]).listChanged);
    if (this.greeting.era === 'handshake' || changing.length === 0) return;
    await this.#listen(
      Object.fromEntries(changing.map((name) => [LIST_FLAGS[name], true])),
      new AbortController().signal,
    );
  }

  async subscribe(uri: string): Promise<void> {
    if (this.greeting.era === 'handshake') {
      await this.#housekeeping('resources/subscribe', { uri });
    } else if (!this.#listening.has(uri)) {
      const stop = new AbortController();
      this.#listening.set(uri, stop);
      await this.#listen({ resourceSubscriptions: [uri] }, stop.signal);
    }
  }

  unsubscribe(uri: string): void {
    this.#listening.get(uri)?.abort();
    this.#listening.delete(uri);
    if (this.greeting.era === 'handshake') this.#housekeeping('resources/unsubscribe', { uri }).catch(ignore);
  }

  /** Any answer counts, an error too. */
  isAlive(timeoutMs: number): Promise<boolean> {
    return this.request(this.greeting.era === 'handshake' ? 'ping' : 'server/discover', {}, { timeoutMs }).then(
      () => true,
      (error) => error instanceof RpcError,
    );
  }

  #housekeeping(method: string, params: Params): Promise<Result> {
    return this.request(method, params, { timeoutMs: HOUSEKEEPING_MS });
  }

  async #answersTo({ inputRequests, requestState }: Result, caller: Caller): Promise<JsonObject> {
    const inputResponses: JsonObject = {};
    for (const [key, request] of Object.entries(objectOf(inputRequests))) {
      const { method, params } = objectOf(request);
      // The earlier era insists on an id for a link that the person must open.
      const id = objectOf(params).mode === 'url' && { elicitationId: randomUUID() };
      inputResponses[key] = await this.#options.ask(caller, asText(method), { ...id, ...objectOf(params) });
    }
    // With nothing asked, the server is only saying "not yet".
    if (Object.keys(inputResponses).length === 0) await sleep(250, undefined, { signal: caller.signal });
    return {
      ...(inputRequests !== undefined && { inputResponses }),
      ...(requestState !== undefined && { requestState }),
    };
  }

  /** Resolves once the server has acknowledged or refused. A stream that ends is opened again. */
  #listen(notifications: JsonObject, signal: AbortSignal): Promise<void> {
    const ready = Promise.withResolvers<void>();
    const timer = setTimeout(ready.resolve, RELISTEN_MS);
    let wasAcknowledged = false;
    const onNotification = (message: Notification): void => {
      if (message.method !== 'notifications/subscriptions/acknowledged') {
        this.#options.notification({ ...message, params: withoutMeta(message.params ?? {}, [META.subscriptionId]) });
        return;
      }
      // What changed between two streams was not announced.
      if (wasAcknowledged) this.#announceAll(notifications);
      wasAcknowledged = true;
      ready.resolve();
    };
    void (async () => {
      for (
        let delay = RELISTEN_MS;
        !signal.aborted && !this.channel.ended;
        delay = Math.min(2 * delay, HOUSEKEEPING_MS)
      ) {
        const ending = await this.request('subscriptions/listen', { notifications }, { signal, onNotification }).catch(
          (error) => error,
        );
        ready.resolve();
        if (ending instanceof RpcError) return;
        await sleep(delay, undefined, { ref: false });
      }
    })();
    return ready.promise.finally(() => clearTimeout(timer));
  }

  #announceAll({ resourceSubscriptions }: JsonObject): void {
    const [uri] = (resourceSubscriptions ?? []) as string[];
    const method = uri ? 'notifications/resources/updated' : 'notifications/tools/list_changed';
    this.#options.notification({ jsonrpc: '2.0', method, params: uri ? { uri } : {} });
  }
}
