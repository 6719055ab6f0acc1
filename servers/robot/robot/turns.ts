import { EventEmitter, once } from 'node:events';
import { refusal } from '../failures.ts';

/** Gives an arm to one call at a time. A call waits for one that only reads, and is refused while one moves. */
export class Turns {
  /** True from the first step of the call that has the arm until that call ends. */
  isMoving = false;
  readonly #changes = new EventEmitter<{ change: []; free: [] }>().setMaxListeners(0);
  #isTaken = false;
  #stops = new AbortController();

  /** `work` gets a signal that also aborts at `abortAll`. */
  async take<Value>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    const either = AbortSignal.any([signal, this.#stops.signal]);
    while (this.#isTaken) {
      if (this.isMoving)
        throw refusal(
          'ARM_BUSY',
          'The arm is moving for another call. Nothing was queued.',
          'Wait for it, or call stop.',
        );
      await once(this.#changes, 'change', { signal: either });
    }
    either.throwIfAborted();
    this.#isTaken = true;
    try {
      return await work(either);
    } finally {
      [this.#isTaken, this.isMoving] = [false, false];
      this.#changes.emit('free');
      this.#changes.emit('change');
    }
  }

  beginMoving(): void {
    this.isMoving = true;
    this.#changes.emit('change');
  }

  /** Aborts the call that has the arm and those that wait. Resolves once nothing that had begun to move is left. */
  async abortAll(): Promise<void> {
    const free = this.isMoving && once(this.#changes, 'free');
    this.#stops.abort();
    this.#stops = new AbortController();
    await free;
  }
}
