import { Failure } from '../../kit/failure.ts';
import { summarise } from '../device-state.ts';
import { type Change, type Command, commandFor, FEATURE_NEEDED, isDone } from '../protocol/commands.ts';
import { type Feature, featuresOf } from '../protocol/features.ts';
import { differences, type Values } from '../protocol/messages.ts';
import { type Status, speaksLink } from '../protocol/status.ts';
import { overtakenByStop, unsupported } from './command-failures.ts';
import type { Connection } from './connection.ts';
import { interrupted, noReadings, notConfirmed } from './failures.ts';
import type { Session } from './session.ts';
import type { Timing } from './timing.ts';

export type Outcome = Status & { changed: string[]; heatTurnedOff: boolean };

type Sight = Outcome & { features: Feature[] };

/** What a call can do while it has the purifier to itself. */
export interface Turn {
  /** What the purifier last announced, which costs no wait. */
  known(): Promise<Sight>;
  /** Asks the purifier afresh, for an answer that no command will confirm. */
  look(): Promise<Sight>;
  /** Resolves once the purifier has confirmed the change. */
  apply(change: Change): Promise<Outcome>;
}

interface Attempt {
  session: Session;
  before: Values;
  command: Command;
  outcome: 'needless' | 'confirmed' | 'lost';
  /** Heat mode was on, by the state before or by the change that the unit announced. */
  hadHeat: boolean;
}

const POWER_KEYS = ['fpwr', 'fmod', 'rhtm'];
const HEAT_OFF: Change = { set: 'heat', targetC: 'off' };

/** Sends commands one at a time, because a purifier loses those that come close together. */
export class Commander {
  readonly #device: { readonly name: string };
  readonly #connection: Connection;
  readonly #timing: Timing;
  readonly #memory: { wasAuto?: boolean };
  /** Whole calls, in the order given. */
  readonly #inOrder = queue();
  /** Single messages. Only the call whose turn it is waits here, so a stop is behind one at most. */
  readonly #onWire = queue();
  /** The change that has the wire, or last had it. */
  #sending: Change | undefined;
  #untilStop = new AbortController();

  constructor(device: { name: string }, connection: Connection, timing: Timing, memory: { wasAuto?: boolean }) {
    this.#device = device;
    this.#connection = connection;
    this.#timing = timing;
    this.#memory = memory;
  }

  inTurn<T>(signal: AbortSignal, work: (turn: Turn) => Promise<T>): Promise<T> {
    const askedAt = performance.now();
    const see = (isAfresh: boolean): Promise<Sight> =>
      this.#connection.use(askedAt, async (session) => {
        const features = featuresOf(isAfresh ? await session.readState() : session.state);
        return { ...session.status, changed: [], heatTurnedOff: false, features };
      });
    return this.#inOrder(() => {
      signal.throwIfAborted();
      return work({
        known: () => see(false),
        look: () => see(true),
        apply: (change) => this.#carryOut(change, askedAt, signal),
      });
    });
  }

  apply(change: Change, signal: AbortSignal): Promise<Outcome> {
    return this.inTurn(signal, (turn) => turn.apply(change));
  }

  /** A turn that is cancelled by the next stop. */
  untilStopped<T>(signal: AbortSignal, work: (turn: Turn) => Promise<T>): Promise<T> {
    return this.inTurn(AbortSignal.any([signal, this.#untilStop.signal]), work);
  }

  /** Goes ahead of all that is waiting, and cannot be cancelled. */
  stopHeating(): Promise<Outcome> {
    this.#untilStop.abort(overtakenByStop(this.#device.name));
    this.#untilStop = new AbortController();
    const wasOnline = this.#connection.session !== undefined;
    const stop = (): Promise<Outcome> => this.#carryOut(HEAT_OFF, performance.now());
    // A second go also outlasts a connection that drops under the first.
    const inLine = stop().catch((error) => (wasOnline ? stop() : Promise.reject(error)));
    const settled = inLine.catch(() => {});
    // A start that is asked for later must also come later.
    void this.#inOrder(() => settled);
    return new Promise((resolve, reject) => {
      inLine.then(resolve, reject);
      // A lost message holds the wire for seconds. The stop in line still follows, in case that one was a start.
      const overtake = setTimeout(async () => {
        if (this.#sending === HEAT_OFF) return;
        const early = await this.#attempt(HEAT_OFF, performance.now()).catch(() => undefined);
        if (early?.outcome === 'confirmed') resolve(outcomeOf(HEAT_OFF, early, early));
      }, this.#timing.stopGraceMs);
      void settled.then(() => clearTimeout(overtake));
    });
  }

  async #carryOut(change: Change, askedAt: number, signal?: AbortSignal): Promise<Outcome> {
    const attempt = (earlier?: Attempt): Promise<Attempt> =>
      this.#onWire(() => {
        this.#sending = change;
        return this.#attempt(change, askedAt, signal, earlier);
      });
    const first = await attempt();
    const last = first.outcome === 'lost' ? await attempt(first) : first;
    if (last.outcome === 'lost') {
      const { status } = last.session;
      throw notConfirmed(this.#device.name, summarise(status), change.set === 'speed' && status.nightMode === true);
    }
    if (change.set === 'auto') this.#memory.wasAuto = change.on;
    const outcome = outcomeOf(change, first, last);
    // The sensors may start or stop with the power.
    if (outcome.changed.some((key) => POWER_KEYS.includes(key))) setImmediate(() => last.session.requestSensors());
    return outcome;
  }

  async #attempt(change: Change, askedAt: number, signal?: AbortSignal, earlier?: Attempt): Promise<Attempt> {
    signal?.throwIfAborted();
    const session = await this.#connection
      .use(askedAt, async (open) => {
        if (earlier || this.#needsFreshState(change, open)) await open.readState();
        return open;
      })
      .catch((error) => {
        throw earlier ? this.#unknownOutcome(error) : error;
      });
    const { state: before, changed: announced } = session;
    const [needed, features] = [FEATURE_NEEDED[change.set], featuresOf(before)];
    if (needed && !features.includes(needed)) throw unsupported(this.#device.name, needed, features);
    const showsInSensors = change.set === 'sleepTimer' && speaksLink(before);
    if (showsInSensors && !(await session.readSensors())) throw noReadings(this.#device.name);

    const fresh = this.#commandFor(change, before);
    // A unit that took the power but not the heat key must get that key again.
    const command = earlier?.command.startsCold ? earlier.command : fresh;
    const attempt = { session, before, command, hadHeat: before.hmod !== 'OFF' };
    if (isDone(command, session.status)) return { ...attempt, outcome: 'needless' };
    // Cancelling prevents a send but not the wait after one, or the next command could be overtaken by this one.
    signal?.throwIfAborted();
    const confirmed = await this.#send(session, command, showsInSensors).catch((error) => {
      throw this.#unknownOutcome(error);
    });
    attempt.hadHeat ||= session.changed !== announced && session.changed.includes('hmod');
    return { ...attempt, outcome: confirmed ? 'confirmed' : 'lost' };
  }

  /**
   * A unit pushes its changes, so asking again only doubles the wait. But only a fresh state may confirm a command that
   * would change nothing, or let heat mode stay on beside a power key: if the unit were off, that would resume heat.
   */
  #needsFreshState(change: Change, { state, status }: Session): boolean {
    const [needed, features] = [FEATURE_NEEDED[change.set], featuresOf(state)];
    if (needed && !features.includes(needed)) return true;
    const command = this.#commandFor(change, state);
    const keepsHeat = state.hmod !== undefined && command.canPowerOn && command.keys.hmod === undefined;
    return keepsHeat || isDone(command, status);
  }

  #commandFor(change: Change, state: Values): Command {
    return commandFor(change, state, this.#memory.wasAuto ?? state.fnsp === 'AUTO');
  }

  /** A purifier has no acknowledgement, so its state is the only proof. */
  async #send(session: Session, command: Command, showsInSensors: boolean): Promise<boolean> {
    const { confirmMs, askAgainMs } = this.#timing;
    session.set(command.keys);
    const asking = showsInSensors ? setInterval(() => session.requestSensors(), askAgainMs / 4) : undefined;
    if (showsInSensors) session.requestSensors();
    try {
      if (await session.reaches((status) => isDone(command, status), confirmMs)) return true;
      await session.readState();
      return isDone(command, session.status);
    } finally {
      clearInterval(asking);
    }
  }

  #unknownOutcome(error: unknown): unknown {
    return error instanceof Failure ? interrupted(this.#device.name, error, this.#connection.lastSeen) : error;
  }
}

/** The fan, the head and the element follow a moment later, in a message that is not waited for. */
function outcomeOf(change: Change, first: Attempt, { session, command, hadHeat }: Attempt): Outcome {
  const changed = differences(first.before, session.state).filter((key) => key !== 'rssi');
  const heatTurnedOff = change.set !== 'heat' && command.keys.hmod === 'OFF' && (first.hadHeat || hadHeat);
  return { ...session.status, changed, heatTurnedOff };
}

function queue(): <T>(task: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const next = last.then(task);
    last = next.catch(() => {});
    return next;
  };
}
