import type { RequestId } from '../protocol/messages.ts';
import type { Caller } from './caller.ts';

/** How long a server might go on with a request that was cancelled. */
const ABANDONED_MS = 60_000;

/** Works out whose request made a server ask or log something. Most transports do not say. */
export class Attribution {
  readonly #active = new Map<RequestId, Caller>();
  readonly #abandoned = new Map<RequestId | null, { origin: string; at: number }>();

  begin(id: RequestId, caller: Caller): void {
    this.#active.set(id, caller);
  }

  end(id: RequestId): void {
    this.#active.delete(id);
  }

  abandon(id: RequestId): void {
    const caller = this.#active.get(id);
    this.#expire();
    if (caller) this.#abandoned.set(id, { origin: caller.id, at: performance.now() });
  }

  /** The server has answered this request after all, so it is no longer at work on it. */
  forget(id: RequestId | null): void {
    this.#abandoned.delete(id);
  }

  /** Never a guess: without a related request, a caller is named only if no other could be the cause. */
  callerOf(relatedId: RequestId | undefined): Caller | undefined {
    if (relatedId !== undefined) return this.#active.get(relatedId);
    this.#expire();
    const callers = [...this.#active.values()];
    const origins = new Set([
      ...callers.map(({ id }) => id),
      ...[...this.#abandoned.values()].map(({ origin }) => origin),
    ]);
    return origins.size === 1 ? callers.at(-1) : undefined;
  }

  #expire(): void {
    for (const [id, { at }] of this.#abandoned) {
      if (performance.now() - at < ABANDONED_MS) return;
      this.#abandoned.delete(id);
    }
  }
}
