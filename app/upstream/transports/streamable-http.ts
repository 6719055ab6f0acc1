import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRequest, type Message, type Request, type RequestId } from '../../protocol/messages.ts';
import { BadMessage } from '../../protocol/parse-message.ts';
import { readBody } from '../../protocol/read-body.ts';
import { ignore } from '../../waiting.ts';
import { SessionExpired } from '../server-failure.ts';
import {
  type Exchange,
  exchange,
  HttpFailure,
  hasType,
  networkFailure,
  type Remote,
  readEvents,
  type StreamPosition,
} from './remote.ts';
import type { SendOptions, Transport, TransportEvents } from './transport.ts';

const DEFAULT_RETRY_MS = 1000;

/** Streamable HTTP in both eras: one POST a message, and a session only if the server starts one. */
export class StreamableHttp implements Transport {
  readonly kind = 'http';
  readonly #remote: Remote;
  readonly #events: TransportEvents;
  readonly #closed = new AbortController();
  readonly #streams = new Set<AbortController>();
  #sessionId: string | undefined;

  constructor(remote: Remote, events: TransportEvents) {
    this.#remote = remote;
    this.#events = events;
  }

  async send(message: Message, { signal: done, headers = {} }: SendOptions = {}): Promise<void> {
    const stream = new AbortController();
    this.#streams.add(stream);
    done?.addEventListener('abort', () => stream.abort(done.reason), { once: true });
    try {
      const response = await this.#exchange({
        method: 'POST',
        headers: { ...headers, 'content-type': 'application/json', accept: 'application/json, text/event-stream' },
        body: JSON.stringify(message),
        signal: stream.signal,
      });
      if (isRequest(message)) await this.#readAnswer(message, response, headers, stream.signal);
      else response.resume();
    } finally {
      this.#streams.delete(stream);
    }
    if ('method' in message && message.method === 'notifications/initialized') void this.#listen(headers);
  }

  async close(): Promise<void> {
    this.#closed.abort();
    for (const stream of this.#streams) stream.abort();
    if (!this.#sessionId) return;
    const response = await this.#exchange({ method: 'DELETE', headers: {}, signal: AbortSignal.timeout(1000) }).catch(
      ignore,
    );
    response?.resume();
  }

  #exchange(request: Exchange): Promise<IncomingMessage> {
    const session: Record<string, string> = this.#sessionId ? { 'mcp-session-id': this.#sessionId } : {};
    return exchange(this.#remote, { ...request, headers: { ...request.headers, ...session } });
  }

  async #readAnswer(
    request: Request,
    response: IncomingMessage,
    headers: Record<string, string>,
    signal: AbortSignal,
  ): Promise<void> {
    const status = response.statusCode ?? 0;
    if (request.method === 'initialize' && status === 200)
      this.#sessionId = response.headers['mcp-session-id']?.toString();
    if (status === 200 && hasType(response, 'text/event-stream')) {
      const position: StreamPosition = {};
      await this.#readStream(response, position, request.id);
      // Asking for the rest of a stream is not sending the request again.
      while (position.lastEventId && !signal.aborted && (await this.#resume(headers, position, signal, request.id)));
      return;
    }
    const body = await readBody(response).catch((error) => {
      throw error instanceof BadMessage ? error : networkFailure(this.#remote, error);
    });
    // The specification says 404, but many servers answer 400.
    if (this.#sessionId && (status === 404 || (status === 400 && /session/i.test(body)))) {
      this.#sessionId = undefined;
      throw new SessionExpired(this.#remote.server);
    }
    if (hasType(response, 'application/json') && status !== 401) this.#events.text(body, request.id);
    // This only reaches a request that the body did not answer.
    throw new HttpFailure(this.#remote, response);
  }

  #readStream(response: IncomingMessage, position: StreamPosition, relatedId?: RequestId): Promise<void> {
    return readEvents(
      response,
      ({ event = 'message', data }) => event === 'message' && data && this.#events.text(data, relatedId),
      position,
    );
  }

  async #resume(
    headers: Record<string, string>,
    position: StreamPosition,
    signal: AbortSignal,
    relatedId?: RequestId,
  ): Promise<boolean> {
    await sleep(position.retryMs ?? DEFAULT_RETRY_MS, undefined, { signal });
    const response = await this.#openStream(headers, position, signal);
    if (response) await this.#readStream(response, position, relatedId);
    return response !== undefined;
  }

  async #openStream(
    headers: Record<string, string>,
    { lastEventId }: StreamPosition,
    signal: AbortSignal,
  ): Promise<IncomingMessage | undefined> {
    const response = await this.#exchange({
      method: 'GET',
      headers: {
        accept: 'text/event-stream',
        ...(headers['mcp-protocol-version'] && { 'mcp-protocol-version': headers['mcp-protocol-version'] }),
        ...(lastEventId && { 'last-event-id': lastEventId }),
      },
      signal,
    });
    if (response.statusCode === 200 && hasType(response, 'text/event-stream')) return response;
    response.resume();
    return undefined;
  }

  /** The optional stream for messages that belong to no request. Once it has worked, losing it is losing the server. */
  async #listen(headers: Record<string, string>): Promise<void> {
    const { signal } = this.#closed;
    const position: StreamPosition = {};
    const first = await this.#openStream(headers, position, signal).catch(ignore);
    if (!first) return;
    try {
      await this.#readStream(first, position);
      while (await this.#resume(headers, position, signal));
      if (this.#streams.size === 0) this.#events.lost(new SessionExpired(this.#remote.server));
    } catch (error) {
      // A request under way has a stream of its own, and will find out for itself.
      if (!signal.aborted && this.#streams.size === 0) this.#events.lost(networkFailure(this.#remote, error));
    }
  }
}
