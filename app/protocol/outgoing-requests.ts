import {
  type Message,
  notification,
  type Params,
  type RequestId,
  type Response,
  type Result,
  resultOf,
} from './messages.ts';

/** Requests that wait for the other side's response. Ids are our own, so two callers can never share one. */
export class OutgoingRequests {
  readonly #waiting = new Map<RequestId | null, PromiseWithResolvers<Response>>();
  readonly #prefix: string;
  #count = 0;

  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  /** Sends a request, and tells the other side if `signal` withdraws it. */
  async ask(send: (message: Message) => void, method: string, params: Params, signal: AbortSignal): Promise<Result> {
    signal.throwIfAborted();
    const id = `${this.#prefix}${++this.#count}`;
    const response = Promise.withResolvers<Response>();
    const withdraw = (): void => {
      send(notification('notifications/cancelled', { requestId: id }));
      response.reject(signal.reason);
    };
    this.#waiting.set(id, response);
    signal.addEventListener('abort', withdraw, { once: true });
    try {
      send({ jsonrpc: '2.0', id, method, params });
      return resultOf(await response.promise);
    } finally {
      this.#waiting.delete(id);
      signal.removeEventListener('abort', withdraw);
    }
  }

  settle(response: Response): void {
    this.#waiting.get(response.id)?.resolve(response);
  }

  failAll(error: Error): void {
    for (const response of this.#waiting.values()) response.reject(error);
  }
}
