import { LIMITS } from '../limits.ts';
import type { Progress } from '../protocol/definitions.ts';
import {
  errorResponse,
  isRequest,
  isResponse,
  type JsonObject,
  type Message,
  type Notification,
  notification,
  objectOf,
  type Params,
  type Request,
  type RequestId,
  type Result,
  resultOf,
} from '../protocol/messages.ts';
import { encodeHeader, mirroredHeaders } from '../protocol/mirrored-headers.ts';
import { BadMessage, parseMessages, tooLarge } from '../protocol/parse-message.ts';
import { META } from '../protocol/revisions.ts';
import { ignore } from '../waiting.ts';
import { Attribution } from './attribution.ts';
import type { Caller } from './caller.ts';
import { MAY_HAVE_RUN, midCall, ServerFailure } from './server-failure.ts';
import type { OpenTransport, Transport } from './transports/transport.ts';

export interface ChannelHandlers {
  server: string;
  /** `caller` is whose request caused it, where that is known. */
  question(request: Request, caller: Caller | undefined, signal: AbortSignal): Promise<Result>;
  notification(notification: Notification, caller: Caller | undefined): void;
  /** Output that is no message, such as a banner. */
  noise(text: string): void;
  traffic(direction: 'in' | 'out', message: Message | string): void;
  lost(failure: ServerFailure): void;
}

export interface RequestOptions {
  /** Absent for the hub's own housekeeping, which never counts as the cause of a question. */
  caller?: Caller;
  signal?: AbortSignal;
  /** Progress starts it again, and it waits while the server waits for an answer of its own. */
  timeoutMs?: number;
  inputSchema?: JsonObject;
  /** Called with each notification of a `subscriptions/listen` request. */
  onNotification?(notification: Notification): void;
}

interface Pending extends RequestOptions, PromiseWithResolvers<Result> {
  timer?: NodeJS.Timeout;
  /** Ends the request's own response stream. Only HTTP has one. */
  stream?: AbortController;
}

/** JSON-RPC with one server. It issues every id and progress token, so clients cannot collide. */
export class Channel {
  /** Sent as a header over HTTP, once a handshake has settled it. */
  revision: string | undefined;
  readonly #handlers: ChannelHandlers;
  readonly #pending = new Map<RequestId | null, Pending>();
  readonly #questions = new Map<unknown, AbortController>();
  readonly #attribution = new Attribution();
  #transport!: Transport;
  #lastId = 0;
  #ended: ServerFailure | undefined;
  #closing: Promise<void> | undefined;

  private constructor(handlers: ChannelHandlers) {
    this.#handlers = handlers;
  }

  static async open(openTransport: OpenTransport, handlers: ChannelHandlers): Promise<Channel> {
    const channel = new Channel(handlers);
    channel.#transport = await openTransport({
      text: (text, relatedId) => channel.#receive(text, relatedId),
      tooLarge: (head, tail) => channel.#refuse(tooLarge(head, tail), head),
      lost: (failure) => channel.#end(failure) && handlers.lost(failure),
    });
    return channel;
  }

  get transport(): Transport {
    return this.#transport;
  }

  get ended(): ServerFailure | undefined {
    return this.#ended;
  }

  async request(method: string, params: Params, options: RequestOptions = {}): Promise<Result> {
    const { caller, signal = caller?.signal, timeoutMs } = options;
    signal?.throwIfAborted();
    if (this.#ended) throw this.#ended;
    const id = ++this.#lastId;
    const pending: Pending = { ...options, ...Promise.withResolvers<Result>() };
    const abandon = (reason: unknown): void => {
      this.#attribution.abandon(id);
      // A stateless request over HTTP is cancelled by closing its stream.
      if (this.revision || !pending.stream) this.notify('notifications/cancelled', { requestId: id });
      pending.stream?.abort(reason);
      pending.reject(reason);
    };
    const onAbort = (): void => abandon(signal?.reason);
    if (this.#transport.kind === 'http') pending.stream = new AbortController();
    if (timeoutMs) {
      pending.timer = setTimeout(() => {
        if (this.#questions.size > 0 && caller) pending.timer?.refresh();
        else abandon(this.#timedOut(timeoutMs));
      }, timeoutMs);
    }
    signal?.addEventListener('abort', onAbort, { once: true });
    this.#pending.set(id, pending);
    if (caller) this.#attribution.begin(id, caller);
    try {
      const sent = caller?.progress ? { ...params, _meta: { ...params._meta, progressToken: id } } : params;
      this.#sendRequest({ jsonrpc: '2.0', id, method, params: sent }, pending);
      return await pending.promise;
    } finally {
      this.#pending.delete(id);
      this.#attribution.end(id);
      clearTimeout(pending.timer);
      signal?.removeEventListener('abort', onAbort);
      // A moment's grace lets a stream that is about to end keep its socket for the next request.
      if (pending.stream) setTimeout(() => pending.stream?.abort(), 100).unref();
    }
  }

  /** Resolves once it is sent. A notification that cannot be sent has nobody to tell. */
  notify(method: string, params?: Params): Promise<void> {
    return this.#send(notification(method, params)).catch(ignore);
  }

  /** Fails what is in flight, and returns once the server's processes are gone. */
  close(failure: ServerFailure): Promise<void> {
    for (const [requestId, { caller }] of this.#pending) {
      if (caller && !this.#ended) this.notify('notifications/cancelled', { requestId });
    }
    this.#end(failure);
    this.#closing ??= this.#transport.close();
    return this.#closing;
  }

  #sendRequest(request: Request, pending: Pending): void {
    const { server } = this.#handlers;
    this.#send(request, pending).then(
      () => {
        if (!pending.stream || !this.#pending.has(request.id)) return;
        pending.reject(
          new ServerFailure(
            'CONNECTION_LOST',
            `Server "${server}" hung up without answering.`,
            MAY_HAVE_RUN,
            'restart',
          ),
        );
      },
      (error) => {
        const isMidCall = pending.caller && error instanceof ServerFailure && error.code === 'CONNECTION_LOST';
        pending.reject(error instanceof BadMessage ? this.#badReply(error) : isMidCall ? midCall(error) : error);
      },
    );
  }

  async #send(message: Message, pending?: Pending): Promise<void> {
    if (this.#ended) throw this.#ended;
    this.#handlers.traffic('out', message);
    const headers = this.#transport.kind === 'http' ? this.#headersFor(message, pending?.inputSchema) : undefined;
    await this.#transport.send(message, { headers, signal: pending?.stream?.signal });
  }

  #headersFor(message: Message, inputSchema: JsonObject | undefined): Record<string, string> {
    const revision = isRequest(message) ? message.params?._meta?.[META.version] : undefined;
    if (typeof revision !== 'string') return this.revision ? { 'mcp-protocol-version': this.revision } : {};
    const mirrored = Object.entries(mirroredHeaders(message as Request, inputSchema));
    return {
      'mcp-protocol-version': revision,
      ...Object.fromEntries(mirrored.map(([name, value]) => [name, encodeHeader(value)])),
    };
  }

  #receive(text: string, relatedId: RequestId | undefined): void {
    if (this.#ended) return;
    for (const message of parseMessages(text)) {
      if (message instanceof BadMessage) {
        this.#refuse(message, text);
        continue;
      }
      this.#handlers.traffic('in', text);
      if (isResponse(message)) {
        this.#attribution.forget(message.id);
        const pending = this.#pending.get(message.id);
        this.#pending.delete(message.id);
        if (pending) pending.resolve(Promise.try(resultOf, message));
      } else if (isRequest(message)) void this.#answer(message, relatedId);
      else this.#notified(message, relatedId);
    }
  }

  #refuse(bad: BadMessage, text: string): void {
    if (bad.id === null) this.#handlers.noise(text);
    else if (bad.isRequest) this.#send(errorResponse(bad.id, bad)).catch(ignore);
    else this.#pending.get(bad.id)?.reject(this.#badReply(bad));
  }

  async #answer(request: Request, relatedId: RequestId | undefined): Promise<void> {
    const withdrawn = new AbortController();
    let response: Message;
    try {
      if (this.#questions.size >= LIMITS.callsInFlightPerClient)
        throw new Error('Too many questions are already waiting.');
      this.#questions.set(request.id, withdrawn);
      const result = await this.#handlers.question(request, this.#attribution.callerOf(relatedId), withdrawn.signal);
      response = { jsonrpc: '2.0', id: request.id, result };
    } catch (error) {
      response = errorResponse(request.id, error);
    }
    this.#questions.delete(request.id);
    if (request.method !== 'ping') for (const { timer } of this.#pending.values()) timer?.refresh();
    if (!withdrawn.signal.aborted) await this.#send(response).catch(ignore);
  }

  #notified(message: Notification, relatedId: RequestId | undefined): void {
    const { progressToken, ...params } = message.params ?? {};
    const subscription = this.#pending.get(objectOf(params._meta)[META.subscriptionId] as RequestId);
    if (message.method === 'notifications/progress') {
      const pending = this.#pending.get(progressToken as RequestId);
      pending?.timer?.refresh();
      pending?.caller?.progress?.(params as Progress);
    } else if (message.method === 'notifications/cancelled') {
      this.#questions.get(params.requestId)?.abort();
      const listening = this.#pending.get(params.requestId as RequestId);
      if (listening?.onNotification) listening.resolve({});
    } else if (subscription?.onNotification) subscription.onNotification(message);
    else this.#handlers.notification(message, this.#attribution.callerOf(relatedId));
  }

  /** Returns false if the channel had already ended. */
  #end(failure: ServerFailure): boolean {
    if (this.#ended) return false;
    this.#ended = failure;
    for (const { reject, caller } of this.#pending.values()) reject(caller ? midCall(failure) : failure);
    for (const question of this.#questions.values()) question.abort(failure);
    return true;
  }

  #timedOut(ms: number): ServerFailure {
    const reason = `Server "${this.#handlers.server}" gave no answer or progress for ${ms / 1000} seconds.`;
    return new ServerFailure(
      'TIMED_OUT',
      reason,
      `${MAY_HAVE_RUN} If it needs longer, raise the server's time-out.`,
      'restart',
    );
  }

  #badReply({ message }: BadMessage): ServerFailure {
    const reason = `The reply of server "${this.#handlers.server}" was refused. ${message}`;
    return new ServerFailure('BAD_REPLY', reason, 'The call has run. Ask for less at a time.', 'restart');
  }
}
