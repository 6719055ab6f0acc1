import { Failure } from '../../kit/failure.ts';
import type { Arm, Survey } from '../arms/arm.ts';
import { linkLost, refusal } from '../failures.ts';
import { ignore } from '../waiting.ts';

const POLL_MS = 2000;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 15_000;

/** Keeps an arm connected, and notices when it has gone. */
export class Connection {
  /** Undefined while the arm is offline. */
  survey: Survey | undefined;
  /** Why it is offline, once that is known. */
  problem: Failure | undefined;
  readonly #arm: Arm;
  readonly #name: string;
  readonly #onChange: () => void;
  #attempt: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #retryMs = FIRST_RETRY_MS;
  #isStopped = false;

  constructor(arm: Arm, name: string, onChange: () => void) {
    this.#arm = arm;
    this.#name = name;
    this.#onChange = onChange;
  }

  /** Resolves once the attempt has ended, either way. */
  async connect(): Promise<void> {
    if (this.survey || this.#isStopped) return;
    this.#attempt ??= this.#open().finally(() => {
      this.#attempt = undefined;
    });
    await this.#attempt;
  }

  /** A call does not wait for the next retry. */
  async require(): Promise<void> {
    await this.connect();
    if (!this.survey) throw this.offline();
  }

  offline(): Failure {
    const { reason, nextStep } = this.problem ?? linkLost();
    return refusal('DEVICE_OFFLINE', `${this.#name} is offline. ${reason}`, nextStep);
  }

  async refresh(): Promise<Survey> {
    const survey = await this.#arm.survey({ prepare: true });
    if (this.survey) this.survey = survey;
    return survey;
  }

  lost(): void {
    if (this.survey) this.#fail(linkLost());
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#arm.close();
  }

  async #open(): Promise<void> {
    try {
      await this.#arm.connect();
      const survey = await this.#arm.survey({ prepare: true });
      await this.#arm.read();
      if (this.#isStopped) throw linkLost();
      [this.survey, this.problem, this.#retryMs] = [survey, undefined, FIRST_RETRY_MS];
      this.#poll();
      this.#onChange();
    } catch (error) {
      // A Niryo serves one client, so a connection that is of no use must not be kept.
      this.#arm.close();
      if (!(error instanceof Failure)) console.error(error);
      this.#fail(error instanceof Failure ? error : linkLost());
    }
  }

  #poll(): void {
    this.#later(POLL_MS, async () => {
      await this.#arm.read().catch(ignore);
      if (this.survey) this.#poll();
    });
  }

  #fail(problem: Failure): void {
    if (!this.problem && !this.#isStopped) console.error(`${this.#name} is offline. ${problem.reason}`);
    [this.survey, this.problem] = [undefined, problem];
    this.#later(this.#retryMs, () => this.connect());
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    this.#onChange();
  }

  #later(ms: number, work: () => Promise<void>): void {
    clearTimeout(this.#timer);
    if (!this.#isStopped) this.#timer = setTimeout(work, ms);
  }
}
