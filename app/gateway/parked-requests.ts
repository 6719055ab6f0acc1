import { randomUUID } from 'node:crypto';
import {
  ErrorCode,
  isObject,
  type JsonObject,
  objectOf,
  type Params,
  type Result,
  RpcError,
} from '../protocol/messages.ts';
import type { Caller } from '../upstream/caller.ts';
import { unlessAborted } from '../waiting.ts';

const PATIENCE_MS = 10 * 60_000;

/** A stateless client's side of one round. It has no way to be asked anything. */
export type Round = Omit<Caller, 'ask'>;

/**
 * Lets a handshake server ask a stateless client a question. The server's request stays open here while the
 * client gets `input_required`, and the client's retry is joined to it instead of being sent again.
 */
export class ParkedRequests {
  /** Tells our request states from a server's own, which pass through. Another hub may be that server. */
  readonly #prefix = `patchbay:${randomUUID()}:`;
  readonly #parked = new Map<string, { request: OpenRequest; owner: string; timer: NodeJS.Timeout }>();

  async run(method: string, params: Params, round: Round, start: (caller: Caller) => Promise<Result>): Promise<Result> {
    const owner = JSON.stringify([round.client, method, params.name ?? params.uri]);
    const { requestState } = params;
    const isRetry = typeof requestState === 'string' && requestState.startsWith(this.#prefix);
    const request = isRetry ? this.#unpark(requestState, owner) : new OpenRequest(round, start);
    if (isRetry) request.answer(objectOf(params.inputResponses));
    const result = await request.next(round);
    if (result) return result;
    const state = this.#prefix + randomUUID();
    const timer = setTimeout(
      () => this.#unpark(state, owner).abort(new Error('The client did not answer the question.')),
      PATIENCE_MS,
    ).unref();
    this.#parked.set(state, { request, owner, timer });
    return { resultType: 'input_required', inputRequests: request.questions(), requestState: state };
  }

  #unpark(state: string, owner: string): OpenRequest {
    const parked = this.#parked.get(state);
    if (parked?.owner !== owner)
      throw new RpcError(ErrorCode.invalidParams, 'That request state has expired or belongs to another request.');
    this.#parked.delete(state);
    clearTimeout(parked.timer);
    return parked.request;
  }
}

class OpenRequest {
  readonly #controller = new AbortController();
  readonly #asked = new Map<string, { method: string; params: Params; resolve(result: Result): void }>();
  readonly #result: Promise<Result>;
  #round: Round | undefined;
  #onQuestion: (() => void) | undefined;
  #count = 0;
  #hasEnded = false;

  constructor(round: Round, start: (caller: Caller) => Promise<Result>) {
    this.#round = round;
    this.#result = start({
      ...round,
      signal: this.#controller.signal,
      progress: (progress) => this.#round?.progress?.(progress),
      log: (params) => this.#round?.log?.(params),
      ask: async (method, params, signal) => {
        // A per-client server that this request started may ask through it later.
        if (this.#hasEnded) throw new Error('This client can only be asked while one of its requests is running.');
        const key = `question${++this.#count}`;
        const answer = new Promise<Result>((resolve) => this.#asked.set(key, { method, params, resolve }));
        this.#onQuestion?.();
        return unlessAborted(signal, answer).finally(() => this.#asked.delete(key));
      },
    }).finally(() => {
      this.#hasEnded = true;
    });
  }

  /** The result, or undefined when there are questions to put first. */
  async next(round: Round): Promise<Result | undefined> {
    const abort = (): void => this.abort(round.signal.reason);
    const asked = new Promise<undefined>((resolve) => {
      this.#onQuestion = () => resolve(undefined);
      if (this.#asked.size > 0) resolve(undefined);
    });
    this.#round = round;
    round.signal.addEventListener('abort', abort, { once: true });
    try {
      return await Promise.race([this.#result, asked]);
    } finally {
      round.signal.removeEventListener('abort', abort);
      this.#round = undefined;
    }
  }

  questions(): JsonObject {
    return Object.fromEntries([...this.#asked].map(([key, { method, params }]) => [key, { method, params }]));
  }

  /** A question that is left out is simply put again. */
  answer(responses: JsonObject): void {
    for (const [key, question] of this.#asked) {
      const response = responses[key];
      if (!isObject(response)) continue;
      this.#asked.delete(key);
      question.resolve(response);
    }
  }

  abort(reason: unknown): void {
    this.#controller.abort(reason);
  }
}
