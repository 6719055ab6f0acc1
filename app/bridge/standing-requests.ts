import { type Message, objectOf, type Request } from '../protocol/messages.ts';

/** The requests that shape a client's session, kept so that a new hub can be told of them. */
export class StandingRequests {
  readonly #requests = new Map<string, Request>();

  note(request: Request): void {
    const { method, id, params } = request;
    const uri = `resource ${JSON.stringify(objectOf(params).uri)}`;
    if (method === 'initialize' || method === 'logging/setLevel') this.#requests.set(method, request);
    else if (method === 'resources/subscribe') this.#requests.set(uri, request);
    else if (method === 'resources/unsubscribe') this.#requests.delete(uri);
    else if (method === 'subscriptions/listen') this.#requests.set(listenKey(id), request);
  }

  /** A request was cancelled or answered, which ends it if it was a `subscriptions/listen`. */
  ended(id: unknown): void {
    if (this.#requests.size > 0) this.#requests.delete(listenKey(id));
  }

  /** Answered requests get new ids, since the client is free to use theirs again. */
  replay(): Message[] {
    return [...this.#requests].map(([key, request]) =>
      request.method === 'subscriptions/listen' ? request : { ...request, id: `replay ${key}` },
    );
  }
}

function listenKey(id: unknown): string {
  return `listen ${JSON.stringify(id)}`;
}
