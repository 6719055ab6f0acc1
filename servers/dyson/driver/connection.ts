import { setTimeout as delay } from 'node:timers/promises';
import { Failure } from '../../kit/failure.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import type { Values } from '../protocol/messages.ts';
import { parseSettings } from '../settings.ts';
import { loginFailure, mute, offline, WRONG_CREDENTIAL, WRONG_PRODUCT_TYPE } from './failures.ts';
import { stableClientId } from './login.ts';
import { Session } from './session.ts';
import type { Timing } from './timing.ts';

interface Wiring {
  installationId: string;
  timing: Timing;
  /** From an earlier run. */
  lastSeen: string | null;
  onChange(): void;
  onSensors(values: Values): void;
}

/** Keeps one session open to a purifier: polls it, and reconnects with back-off. */
export class Connection {
  /** Undefined while offline. */
  session: Session | undefined;
  /** Why the last session or attempt ended. Undefined while online or first connecting. */
  problem: Failure | undefined;
  lastSeen: string | null;
  readonly #config: DeviceConfig;
  readonly #wiring: Wiring;
  readonly #stopping = new AbortController();
  #attempt: Promise<void> | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  #waitMs: number;
  #failedAt = Number.NEGATIVE_INFINITY;

  constructor(config: DeviceConfig, wiring: Wiring) {
    this.#config = config;
    this.#wiring = wiring;
    this.#waitMs = wiring.timing.shortestWaitMs;
    this.lastSeen = wiring.lastSeen;
  }

  /** Joins the attempt under way, or starts one. Never rejects: the outcome is in `session` and `problem`. */
  connect(): Promise<void> {
    this.#attempt ??= this.#open().finally(() => {
      this.#attempt = undefined;
    });
    return this.#attempt;
  }

  /**
   * Reads from the open session. A call cuts the back-off short, because the purifier may be back; but calls that were already
   * waiting at `askedAt` share one failure, rather than each sitting through a timeout of its own.
   */
  async use<T>(askedAt: number, read: (session: Session) => Promise<T>): Promise<T> {
    try {
      if (!this.session && this.#failedAt < askedAt) await this.connect();
      if (!this.session) throw this.problem ?? this.#stopping.signal.reason;
      return await read(this.session);
    } catch (error) {
      throw error instanceof Failure ? offline(this.#config.name, this.lastSeen, error) : error;
    }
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
    const { installationId, timing } = this.#wiring;
    try {
      await delay(Math.max(0, this.#failedAt + timing.shortestWaitMs - performance.now()), undefined, { signal });
      const parsed = parseSettings(settings);
      const clientId = stableClientId(installationId, parsed.serial);
      this.#adopt(await Session.open({ ...parsed, host, port, clientId }, signal, timing.firstAnswerMs, timing));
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
    const { timing, onChange, onSensors } = this.#wiring;
    const heard = (): void => {
      this.lastSeen = new Date().toISOString();
      onChange();
    };
    session.onMessage((message) => {
      if (message.kind === 'sensors') onSensors(message.values);
      heard();
    });
    heard();

    // Sensors are never pushed, and asking for the state shows whether the purifier is still there.
    const poll = setInterval(
      () => void Promise.allSettled([session.readSensors(), session.readState()]).then(onChange),
      this.#config.simulated ? timing.simulatedPollMs : timing.pollMs,
    );
    session.requestSensors();

    const openedAt = performance.now();
    void session.ended.then((cause) => {
      clearInterval(poll);
      if (performance.now() - openedAt >= timing.steadyAfterMs) this.#waitMs = timing.shortestWaitMs;
      this.#lose(cause);
    });
  }

  #lose(cause: Failure): void {
    this.session = undefined;
    if (this.#stopping.signal.aborted) return;
    if (!this.problem) console.error(`${this.#config.name} is offline. ${cause.reason}`);
    this.problem = cause;
    this.#wiring.onChange();
    // Waiting cures neither of these.
    if (cause.code === WRONG_CREDENTIAL || cause.code === 'INVALID_SETTINGS') return;
    this.#retryTimer = setTimeout(() => void this.connect(), this.#waitMs);
    this.#waitMs = Math.min(this.#waitMs * 2, this.#wiring.timing.longestWaitMs);
  }
}
