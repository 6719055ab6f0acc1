import { log } from '../log.ts';
import type { Readings } from './readings.ts';
import type { RuleStore } from './rule-store.ts';
import type { Runner } from './runner.ts';
import { runDueSchedules } from './scheduler.ts';
import { fireTriggers } from './triggers.ts';

/** Timers stand still in sleep and ignore a clock that is set, so none is trusted for longer than this. */
const TICK_MS = 5000;
const SHORTEST_SLEEP_MS = 30_000;
/** After sleep the hub restarts its device servers, which would cut a run short. */
const SETTLE_MS = 20_000;

/** Decides when schedules and triggers are looked at. */
export class Clockwork {
  readonly #store: RuleStore;
  readonly #runner: Pick<Runner, 'run' | 'skip'>;
  readonly #readings: Pick<Readings, 'holds'>;
  #timer: NodeJS.Timeout | undefined;
  #lookedAt = Date.now();
  #wokeAt = Number.NEGATIVE_INFINITY;

  constructor(store: RuleStore, runner: Pick<Runner, 'run' | 'skip'>, readings: Pick<Readings, 'holds'>) {
    this.#store = store;
    this.#runner = runner;
    this.#readings = readings;
  }

  start(): void {
    this.#store.on('change', this.#lookSoon);
    this.#lookIn(0);
  }

  stop(): void {
    this.#store.off('change', this.#lookSoon);
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  readingsChanged(): void {
    if (this.#timer && this.#isSettled()) fireTriggers(this.#store, this.#runner, this.#readings);
  }

  readonly #lookSoon = (): void => this.#lookIn(0);

  #lookIn(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#look(), ms).unref();
  }

  #look(): void {
    let wait = TICK_MS;
    try {
      this.#store.refresh();
      if (this.#isSettled()) {
        fireTriggers(this.#store, this.#runner, this.#readings);
        wait = Math.min(wait, runDueSchedules(this.#store, this.#runner) - Date.now());
      }
    } catch (error) {
      log.fault(error);
    }
    this.#lookIn(Math.max(wait, 1));
  }

  #isSettled(): boolean {
    const now = Date.now();
    if (now - this.#lookedAt > SHORTEST_SLEEP_MS) this.#wokeAt = now;
    this.#lookedAt = now;
    return Math.abs(now - this.#wokeAt) >= SETTLE_MS;
  }
}
