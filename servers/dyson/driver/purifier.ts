import type { DeviceState } from '../../kit/device-state.ts';
import { Failure } from '../../kit/failure.ts';
import type { Device } from '../../kit/fleet.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import { listReadings, summarise } from '../device-state.ts';
import { type AirQuality, decodeAirQuality } from '../protocol/air-quality.ts';
import { type Change, holds, keysFor } from '../protocol/commands.ts';
import type { Values } from '../protocol/messages.ts';
import { decodeStatus, type Status } from '../protocol/status.ts';
import { Connection } from './connection.ts';
import { interrupted, noReadings, notConfirmed, offline } from './failures.ts';
import type { Session } from './session.ts';

export type Outcome = Status & { heatTurnedOff: boolean; note?: string };

const CONFIRM_TIMEOUT_MS = 3000;
const MOTOR_TIMEOUT_MS = 1000;
const HEAT_NOTE = 'Heat mode had been left on, so it was turned off: the purifier is not heating.';

export class Purifier implements Device {
  readonly config: DeviceConfig;
  readonly #connection: Connection;
  #onChange: (() => void) | undefined;
  #firstAttempt: Promise<void> = Promise.resolve();
  #lastCommand: Promise<unknown> = Promise.resolve();
  #wasAuto: boolean | undefined;

  constructor(config: DeviceConfig, installationId: string) {
    this.config = config;
    this.#connection = new Connection(config, installationId, () => {
      const mode = this.#connection.session?.state.fmod;
      if (mode === 'AUTO' || mode === 'FAN') this.#wasAuto = mode === 'AUTO';
      this.#onChange?.();
    });
  }

  start(onChange: () => void): void {
    this.#onChange = onChange;
    this.#firstAttempt = this.#connection.connect();
  }

  started(): Promise<void> {
    return this.#firstAttempt;
  }

  stop(): Promise<void> {
    return this.#connection.stop();
  }

  state(): DeviceState<Status> {
    const { session, problem, lastSeen } = this.#connection;
    if (!session) {
      const summary = problem ? 'Offline' : 'Connecting';
      return { online: false, lastSeen, problem: problem?.message ?? null, summary, readings: [], status: null };
    }
    const status = statusOf(session);
    const readings = listReadings(session.sensors ?? {});
    const readingsFreshUntil = session.sensorsFreshUntil;
    return { online: true, lastSeen, problem: null, summary: summarise(status), readings, readingsFreshUntil, status };
  }

  readStatus(): Promise<Status> {
    return this.#online(performance.now(), async (session) => {
      session.requestSensors();
      await session.readState();
      return statusOf(session);
    });
  }

  async readAirQuality(): Promise<AirQuality> {
    // Asking for the state as well tells silent sensors from a purifier that has gone.
    const [sensors] = await this.#online(performance.now(), (session) =>
      Promise.all([session.readSensors(), session.readState()]),
    );
    if (!sensors) throw noReadings(this.config.name);
    return decodeAirQuality(sensors);
  }

  /** Commands run one at a time, in the order given, because a purifier loses those that come close together. */
  apply(change: Change, signal: AbortSignal): Promise<Outcome> {
    const askedAt = performance.now();
    const outcome = this.#lastCommand.then(() => this.#carryOut(change, askedAt, signal));
    this.#lastCommand = outcome.catch(() => {});
    return outcome;
  }

  async #carryOut(change: Change, askedAt: number, signal: AbortSignal): Promise<Outcome> {
    signal.throwIfAborted();
    // A fresh state decides about heat, and itself confirms a command that would change nothing.
    const [session, before] = await this.#online(askedAt, async (open) => [open, await open.readState()] as const);
    const keys = keysFor(change, before, this.#wasAuto ?? before.fnsp === 'AUTO');
    if (holds(keys, before)) return { ...statusOf(session), heatTurnedOff: false };

    if (!((await this.#send(session, keys, signal)) || (await this.#send(session, keys, signal)))) {
      const status = statusOf(session);
      throw notConfirmed(this.config.name, summarise(status), status.nightMode === true);
    }
    if (decodeStatus(before).power !== change.power) await awaitMotor(session, change.power);
    const heatTurnedOff = keys.hmod === 'OFF';
    return { ...statusOf(session), heatTurnedOff, ...(heatTurnedOff && { note: HEAT_NOTE }) };
  }

  /**
   * Whether the purifier took the keys. It has no acknowledgement, so its state is the only proof.
   * Cancelling prevents a send but not the wait after one, or the next command could be overtaken by this one.
   */
  async #send(session: Session, keys: Values, signal: AbortSignal): Promise<boolean> {
    signal.throwIfAborted();
    session.set(keys);
    try {
      const announced = await session.reaches((state) => holds(keys, state), CONFIRM_TIMEOUT_MS);
      return announced || holds(keys, await session.readState());
    } catch (error) {
      throw error instanceof Failure ? interrupted(this.config.name, error) : error;
    }
  }

  async #online<T>(askedAt: number, read: (session: Session) => Promise<T>): Promise<T> {
    try {
      return await read(await this.#connection.require(askedAt));
    } catch (error) {
      throw error instanceof Failure ? offline(this.config.name, this.#connection.lastSeen, error) : error;
    }
  }
}

function statusOf(session: Session): Status {
  return decodeStatus(session.state, session.sensors);
}

/** The motor is reported a moment after the power, and the sensors may start or stop with it. */
async function awaitMotor(session: Session, running: boolean): Promise<void> {
  // The command is already confirmed, so neither a resting motor nor a lost connection fails it.
  await session.reaches((state) => decodeStatus(state).fanRunning !== !running, MOTOR_TIMEOUT_MS).catch(() => {});
  session.requestSensors();
}
