import { EventEmitter } from 'node:events';
import { isDamage } from '../../servers/kit/files/database.ts';
import { writeFailure } from '../../servers/kit/files/write-failure.ts';
import { UserError } from '../errors.ts';
import { log } from '../log.ts';
import { coalesced } from '../waiting.ts';
import { CallLog, type StoredCall } from './call-log.ts';
import type { Actor } from './changes/actor.ts';

const PRUNE_AFTER = { calls: 1000, bytes: 4_000_000, ms: 3600_000 };
const RETRY_MS = 1000;
/** How many calls, and how many changes, wait in memory while the file cannot be written. */
const MOST_WAITING = 500;

/** Keeps the call log written and pruned. Trouble with its file never stops a call. */
export class LogKeeper extends EventEmitter<{ problem: [] }> {
  log: CallLog;
  readonly #path: string;
  readonly #calls = new Set<StoredCall>();
  readonly #changes: { by: Actor; texts: string[]; at: number }[] = [];
  readonly #retrySoon = coalesced(RETRY_MS, () => this.#isClosed || this.#write());
  readonly #pruneTimer = setInterval(() => this.#prune(), PRUNE_AFTER.ms).unref();
  #sincePrune = { calls: 0, bytes: 0 };
  #failure: string | undefined;
  #dropped = 0;
  #isClosed = false;

  constructor(path: string) {
    super();
    this.#path = path;
    this.log = new CallLog(path);
    this.#prune();
  }

  /** Why the log is not whole, if it is not. */
  get problem(): string | undefined {
    const dropped = this.#dropped > 0 && `The log lacks ${this.#dropped} entries from when it could not be written.`;
    return [this.#failure, dropped, this.log.notice].filter(Boolean).join(' ') || undefined;
  }

  save(calls: StoredCall[]): void {
    for (const call of calls) this.#calls.add(call);
    this.#write();
  }

  /** A change is rare and has been acknowledged, so it is written at once. */
  addChanges(by: Actor, texts: string[]): void {
    this.#changes.push({ by, texts, at: Date.now() });
    this.#write();
  }

  /** Damage deep in the file shows only when that part is read. Starts a new log then, and says so. */
  checkFailedRead(error: unknown): void {
    if (!isDamage(error)) return;
    this.#startAfresh();
    throw new UserError('LOG_DAMAGED', String(this.log.notice), 'Try again.');
  }

  close(): void {
    clearInterval(this.#pruneTimer);
    this.#write();
    this.#isClosed = true;
    this.log.close();
  }

  #prune(): void {
    this.#sincePrune.calls = PRUNE_AFTER.calls;
    this.#write();
  }

  #write(): void {
    try {
      try {
        this.#writeWaiting();
      } catch (error) {
        if (!isDamage(error)) throw error;
        this.#startAfresh();
        this.#writeWaiting();
      }
      this.#note(undefined);
    } catch (error) {
      this.#dropOldest();
      this.#retrySoon();
      const { reason, nextStep } = writeFailure(this.#path, error);
      this.#note(`${reason} Calls go on, and the latest ${MOST_WAITING} wait to be logged. ${nextStep}`);
    }
  }

  #writeWaiting(): void {
    for (const { by, texts, at } of [...this.#changes]) {
      this.log.changes.add(by, texts, at);
      this.#changes.shift();
    }
    if (this.#calls.size > 0) {
      this.#sincePrune.bytes += this.log.save(this.#calls);
      this.#sincePrune.calls += this.#calls.size;
      this.#calls.clear();
    }
    if (this.#sincePrune.calls < PRUNE_AFTER.calls && this.#sincePrune.bytes < PRUNE_AFTER.bytes) return;
    this.log.prune();
    this.#sincePrune = { calls: 0, bytes: 0 };
  }

  #dropOldest(): void {
    const calls = [...this.#calls].slice(0, -MOST_WAITING);
    for (const call of calls) this.#calls.delete(call);
    this.#dropped += calls.length + this.#changes.splice(0, this.#changes.length - MOST_WAITING).length;
  }

  #startAfresh(): void {
    this.log.close();
    this.log = new CallLog(this.#path, { isDamaged: true });
    this.emit('problem');
  }

  #note(failure: string | undefined): void {
    if (failure === this.#failure) return;
    this.#failure = failure;
    if (failure) log.warn(failure);
    this.emit('problem');
  }
}
