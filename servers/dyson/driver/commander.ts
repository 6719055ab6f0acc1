import { Failure } from '../../kit/failure.ts';
import { summarise } from '../device-state.ts';
import { type Change, type Command, commandFor, FEATURE_NEEDED, isDone } from '../protocol/commands.ts';
import { type Feature, featuresOf } from '../protocol/features.ts';
import { differences, type Values } from '../protocol/messages.ts';
import { decodeStatus, type Status, speaksLink } from '../protocol/status.ts';
import { overtakenByStop, unsupported } from './command-failures.ts';
import type { Connection } from './connection.ts';
import { interrupted, noReadings, notConfirmed } from './failures.ts';
import type { Session } from './session.ts';
import type { Timing } from './timing.ts';

export type Outcome = Status & { changed: string[]; heatTurnedOff: boolean };

/** What a call can do while it has the purifier to itself. */
export interface Turn {
  /** Asks the purifier afresh. */
  look(): Promise<Outcome & { features: Feature[] }>;
  /** Resolves once the purifier has confirmed the change. */
  apply(change: Change): Promise<Outcome>;
}

interface Attempt {
  session: Session;
  before: Values;
  command: Command;
  outcome: 'needless' | 'confirmed' | 'lost';
}

/** Each setting, and the field that says a moment later whether its part is moving. */
const MOVING_PARTS = [
  ['power', 'fanRunning'],
  ['oscillation', 'oscillatingNow'],
  ['heatMode', 'heatingNow'],
  ['humidify', 'humidifyingNow'],
] as const;

/** Sends commands one at a time, because a purifier loses those that come close together. */
export class Commander {
  readonly #name: string;
  readonly #connection: Connection;
  readonly #timing: Timing;
  readonly #memory: { wasAuto?: boolean };
  /** Whole calls, in the order given. */
  readonly #inOrder = queue();
  /** Single messages. Only the call whose turn it is waits here, so a stop is behind one message at most. */
  readonly #onWire = queue();
  #untilStop = new AbortController();

  constructor(name: string, connection: Connection, timing: Timing, memory: { wasAuto?: boolean }) {
    this.#name = name;
    this.#connection = connection;
    this.#timing = timing;
    this.#memory = memory;
  }

  inTurn<T>(signal: AbortSignal, work: (turn: Turn) => Promise<T>): Promise<T> {
    const askedAt = performance.now();
    return this.#inOrder(() => {
      signal.throwIfAborted();
      return work({
        look: () =>
          this.#connection.use(askedAt, async (session) => {
            const features = featuresOf(await session.readState());
            return { ...session.status, changed: [], heatTurnedOff: false, features };
          }),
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
    this.#untilStop.abort(overtakenByStop(this.#name));
    this.#untilStop = new AbortController();
    const stopped = this.#carryOut({ set: 'heat', targetC: 'off' }, performance.now());
    const settled = stopped.catch(() => {});
    // A start that is asked for later must also come later.
    void this.#inOrder(() => settled);
    return stopped;
  }

  async #carryOut(change: Change, askedAt: number, signal?: AbortSignal): Promise<Outcome> {
    const first = await this.#onWire(() => this.#attempt(change, askedAt, signal));
    const { session, command, outcome } =
      first.outcome === 'lost' ? await this.#onWire(() => this.#attempt(change, askedAt, signal, first)) : first;
    if (outcome === 'lost') {
      const { status } = session;
      throw notConfirmed(this.#name, summarise(status), change.set === 'speed' && status.nightMode === true);
    }
    if (change.set === 'auto') this.#memory.wasAuto = change.on;
    if (first.outcome !== 'needless') await this.#awaitMotion(session, decodeStatus(first.before));
    const changed = differences(first.before, session.state).filter((key) => key !== 'rssi');
    return { ...session.status, changed, heatTurnedOff: command.turnsHeatOff };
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
    const before = session.state;
    const [needed, features] = [FEATURE_NEEDED[change.set], featuresOf(before)];
    if (needed && !features.includes(needed)) throw unsupported(this.#name, needed, features);
    const showsInSensors = change.set === 'sleepTimer' && speaksLink(before);
    if (showsInSensors && !(await session.readSensors())) throw noReadings(this.#name);

    const fresh = this.#commandFor(change, before);
    // A unit that took the power but not the heat key must get that key again.
    const command = earlier?.command.turnsHeatOff ? earlier.command : fresh;
    if (isDone(command, session.status)) return { session, before, command, outcome: 'needless' };
    // Cancelling prevents a send but not the wait after one, or the next command could be overtaken by this one.
    signal?.throwIfAborted();
    const confirmed = await this.#send(session, command, showsInSensors).catch((error) => {
      throw this.#unknownOutcome(error);
    });
    return { session, before, command, outcome: confirmed ? 'confirmed' : 'lost' };
  }

  /**
   * A unit pushes its changes, so asking again only doubles the wait. But only a fresh state may decide about heat,
   * or confirm a command that would change nothing.
   */
  #needsFreshState(change: Change, { state, status }: Session): boolean {
    const [needed, features] = [FEATURE_NEEDED[change.set], featuresOf(state)];
    if (features.includes('heating') || (needed && !features.includes(needed))) return true;
    return isDone(this.#commandFor(change, state), status);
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

  /** The command is already confirmed, so neither a part that rests nor a lost connection fails it. */
  async #awaitMotion(session: Session, before: Status): Promise<void> {
    const hasFollowed = (status: Status): boolean =>
      MOVING_PARTS.every(([setting, motion]) => {
        const [was, is] = [before, status].map((each) => each.power === true && each[setting] === true);
        return was === is || status[motion] !== !is;
      });
    await session.reaches(hasFollowed, this.#timing.motionMs).catch(() => {});
    // The sensors may start or stop with the power.
    session.requestSensors();
  }

  #unknownOutcome(error: unknown): unknown {
    return error instanceof Failure ? interrupted(this.#name, error) : error;
  }
}

function queue(): <T>(task: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const next = last.then(task);
    last = next.catch(() => {});
    return next;
  };
}
