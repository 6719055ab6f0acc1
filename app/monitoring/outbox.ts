import { messageOf, systemCode, UserError } from '../errors.ts';
import { atMost, ignore } from '../waiting.ts';

const GATHER_MS = 500;
const LONGEST_WAIT_MS = 60_000;
const ANSWER_MS = 5000;
const LAST_SEND_MS = 1000;

export interface Destination<Item> {
  /** What is sent, as the start of a sentence. */
  noun: string;
  url: string;
  /** How many items go in one request, and how many may wait. Past that, the oldest are dropped. */
  batch: number;
  kept: number;
  headers(): Promise<Record<string, string>>;
  body(items: Item[]): string;
}

class Rejected extends Error {
  readonly status: number;
  readonly waitMs: number;

  constructor({ status, headers }: Response) {
    super(`it answered ${status}`);
    this.status = status;
    this.waitMs = Math.min(Number(headers.get('retry-after')) || 0, 3600) * 1000;
  }
}

/** Sends items to a collector in the background, one request at a time, and tries again while it is down. */
export class Outbox<Item> {
  /** Why the last request failed. */
  problem: UserError | undefined;
  readonly #destination: Destination<Item>;
  readonly #changed: () => void;
  readonly #closed = new AbortController();
  #waiting: Item[] = [];
  #timer: NodeJS.Timeout | undefined;
  #sending: Promise<void> | undefined;
  #failures = 0;

  constructor(destination: Destination<Item>, changed: () => void) {
    this.#destination = destination;
    this.#changed = changed;
  }

  add(items: Item[]): void {
    this.#waiting = this.#waiting.concat(items).slice(-this.#destination.kept);
    this.#sendAfter(GATHER_MS);
  }

  /** Sends one item at once, and throws why it did not arrive. */
  async test(item: Item): Promise<void> {
    await this.#post([item]).catch(() => Promise.reject(this.problem));
  }

  /** With `sendRest`, what still waits gets one brief chance. */
  async close({ sendRest = false } = {}): Promise<void> {
    const rest = async (): Promise<void> => {
      await this.#sending;
      while (this.#waiting.length > 0) await this.#post(this.#waiting.splice(0, this.#destination.batch));
    };
    if (sendRest && !this.problem) await atMost(LAST_SEND_MS, rest().catch(ignore));
    this.#closed.abort();
    clearTimeout(this.#timer);
  }

  #sendAfter(ms: number): void {
    if (this.#timer || this.#waiting.length === 0 || this.#closed.signal.aborted) return;
    this.#timer = setTimeout(() => {
      this.#sending = this.#sendNext();
    }, ms).unref();
  }

  async #sendNext(): Promise<void> {
    const { batch, kept } = this.#destination;
    const items = this.#waiting.splice(0, batch);
    let waitMs = GATHER_MS;
    try {
      if (items.length > 0) await this.#post(items);
      if (this.#waiting.length >= batch) waitMs = 0;
    } catch (error) {
      const rejected = error instanceof Rejected ? error : undefined;
      const isFinal = rejected && rejected.status < 500 && rejected.status !== 429;
      if (!isFinal) this.#waiting = items.concat(this.#waiting).slice(-kept);
      waitMs = Math.max(Math.min(GATHER_MS * 2 ** this.#failures, LONGEST_WAIT_MS), rejected?.waitMs ?? 0);
    }
    this.#timer = undefined;
    this.#sendAfter(waitMs);
  }

  async #post(items: Item[]): Promise<void> {
    const { url, headers, body } = this.#destination;
    try {
      const response = await fetch(url, {
        method: 'POST',
        headers: await headers(),
        body: body(items),
        // A redirect would take the secret headers to another host.
        redirect: 'manual',
        signal: AbortSignal.any([this.#closed.signal, AbortSignal.timeout(ANSWER_MS)]),
      });
      await response.body?.cancel();
      if (!response.ok) throw new Rejected(response);
      this.#failures = 0;
      this.#report(undefined);
    } catch (error) {
      this.#failures++;
      this.#report(this.#explain(error));
      throw error;
    }
  }

  #report(problem: UserError | undefined): void {
    const isNews = problem?.message !== this.problem?.message;
    this.problem = problem;
    if (isNews && !this.#closed.signal.aborted) this.#changed();
  }

  #explain(error: unknown): UserError {
    const { noun, url } = this.#destination;
    const failed = (cause: string, nextStep: string): UserError =>
      new UserError('NOT_DELIVERED', `${noun} are not reaching ${new URL(url).host}: ${cause}.`, nextStep);
    if (error instanceof UserError) return failed(error.reason.replace(/\.$/, ''), error.nextStep);
    if (error instanceof Rejected) {
      if (error.status >= 500 || error.status === 429) return failed(error.message, 'Patchbay keeps trying.');
      const part = [401, 403].includes(error.status) ? 'key' : 'address';
      return failed(error.message, `Check the ${part}, and set it again.`);
    }
    const { name, cause = error } = error as Error;
    const said =
      name === 'TimeoutError' ? `no answer in ${ANSWER_MS / 1000} s` : (systemCode(cause) ?? messageOf(cause));
    return failed(said, 'Check that the collector is running. Calls are not affected.');
  }
}
