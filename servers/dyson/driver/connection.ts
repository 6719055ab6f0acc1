import { setTimeout as delay } from 'node:timers/promises';
import { Failure } from '../../kit/failure.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import { parseSettings } from '../settings.ts';
import { loginFailure, mute, WRONG_CREDENTIAL, WRONG_PRODUCT_TYPE } from './failures.ts';
import { stableClientId } from './login.ts';
import { Session } from './session.ts';

const FIRST_ANSWER_TIMEOUT_MS = 10_000;
const SHORTEST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;
const STEADY_AFTER_MS = 10_000;
const POLL_MS = 30_000;
// Someone who is trying the simulator is watching for the air to change.
const SIMULATED_POLL_MS = 5000;

/** Keeps one session open to a purifier: polls it, and reconnects with back-off. */
export class Connection {
  /** Undefined while offline. */
  session: Session | undefined;
  /** Why the last session or attempt ended. Undefined while online or first connecting. */
  problem: Failure | undefined;
  lastSeen: string | null = null;
  readonly #config: DeviceConfig;
  readonly #installationId: string;
  readonly #onChange: () => void;
  readonly #stopping = new AbortController();
  #attempt: Promise<void> | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  #waitMs = SHORTEST_WAIT_MS;
  #failedAt = Number.NEGATIVE_INFINITY;

  constructor(config: DeviceConfig, installationId: string, onChange: () => void) {
    this.#config = config;
    this.#installationId = installationId;
    this.#onChange = onChange;
  }

  /** Joins the attempt under way, or starts one. Never rejects: the outcome is in `session` and `problem`. */
  connect(): Promise<void> {
    this.#attempt ??= this.#open().finally(() => {
      this.#attempt = undefined;
    });
    return this.#attempt;
  }

  /**
   * The open session. A call cuts the back-off short, because the purifier may be back; but calls that were already
   * waiting at `askedAt` share one failure, rather than each sitting through a timeout of its own.
   */
  async require(askedAt: number): Promise<Session> {
    if (!this.session && this.#failedAt < askedAt) await this.connect();
    if (this.session) return this.session;
    throw this.problem ?? this.#stopping.signal.reason;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    clearTimeout(this.#retryTimer);
    await this.#attempt;
    await this.session?.close();
  }

  async #open(): Promise<void> {
    clearTimeout(this.#retryTimer);
    const { signal } = this.#stopping;
    const { host, port, settings } = this.#config;
    try {
      await delay(Math.max(0, this.#failedAt + SHORTEST_WAIT_MS - performance.now()), undefined, { signal });
      const parsed = parseSettings(settings);
      const clientId = stableClientId(this.#installationId, parsed.serial);
      this.#adopt(await Session.open({ ...parsed, host, port, clientId }, signal, FIRST_ANSWER_TIMEOUT_MS));
    } catch (error) {
      this.#failedAt = performance.now();
      this.#lose(this.#explain(error));
    }
  }

  #explain(error: unknown): Failure {
    if (!(error instanceof Failure)) return loginFailure(this.#config, (error as NodeJS.ErrnoException).code);
    // A stuck purifier looks just like a wrong product type, but a type that has answered before is right.
    return error.code === WRONG_PRODUCT_TYPE && this.lastSeen ? mute(this.#config) : error;
  }

  #adopt(session: Session): void {
    if (this.problem) console.error(`${this.#config.name} is back online.`);
    this.session = session;
    this.problem = undefined;
    const heard = (): void => {
      this.lastSeen = new Date().toISOString();
      this.#onChange();
    };
    session.onMessage(heard);
    heard();

    // Sensors are never pushed, and asking for the state shows whether the purifier is still there.
    const poll = setInterval(
      () => void Promise.allSettled([session.readSensors(), session.readState()]).then(this.#onChange),
      this.#config.simulated ? SIMULATED_POLL_MS : POLL_MS,
    );
    session.requestSensors();

    const openedAt = performance.now();
    void session.ended.then((cause) => {
      clearInterval(poll);
      if (performance.now() - openedAt >= STEADY_AFTER_MS) this.#waitMs = SHORTEST_WAIT_MS;
      this.#lose(cause);
    });
  }

  #lose(cause: Failure): void {
    this.session = undefined;
    if (this.#stopping.signal.aborted) return;
    if (!this.problem) console.error(`${this.#config.name} is offline. ${cause.reason}`);
    this.problem = cause;
    this.#onChange();
    // Waiting cures neither of these.
    if (cause.code === WRONG_CREDENTIAL || cause.code === 'INVALID_SETTINGS') return;
    this.#retryTimer = setTimeout(() => void this.connect(), this.#waitMs);
    this.#waitMs = Math.min(this.#waitMs * 2, LONGEST_WAIT_MS);
  }
}
