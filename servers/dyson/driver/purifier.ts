import type { DeviceState } from '../../kit/device-state.ts';
import type { Device } from '../../kit/fleet.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import { listReadings, type PanelStatus, panelStatus, summarise } from '../device-state.ts';
import { type AirQuality, decodeAirQuality } from '../protocol/air-quality.ts';
import { type Feature, featuresOf } from '../protocol/features.ts';
import type { Faults } from '../protocol/messages.ts';
import type { Status } from '../protocol/status.ts';
import type { ReadingLog } from '../stored/reading-log.ts';
import type { Memory, UnitMemories } from '../stored/unit-memories.ts';
import { Commander } from './commander.ts';
import { Connection } from './connection.ts';
import { noReadings, WRONG_CREDENTIAL } from './failures.ts';
import type { Timing } from './timing.ts';

interface Surroundings {
  installationId: string;
  timing: Timing;
  memories: UnitMemories;
  readingLog: ReadingLog;
}

export class Purifier implements Device {
  readonly config: DeviceConfig;
  readonly commander: Commander;
  readonly readingLog: ReadingLog;
  readonly #connection: Connection;
  readonly #memories: UnitMemories;
  readonly #memory: Memory;
  #onChange: (() => void) | undefined;
  #firstAttempt: Promise<void> = Promise.resolve();
  #hangsUpOnFaults = false;

  constructor(config: DeviceConfig, { installationId, timing, memories, readingLog }: Surroundings) {
    this.config = config;
    this.readingLog = readingLog;
    this.#memories = memories;
    this.#memory = memories.of(config.id);
    this.#connection = new Connection(config, {
      installationId,
      timing,
      lastSeen: this.#memory.lastSeen,
      onChange: () => this.#remember(),
      onSensors: (values) => readingLog.record(config.id, decodeAirQuality(values)),
    });
    this.commander = new Commander(config, this.#connection, timing, this.#memory);
  }

  /** As it last reported them, so they outlast an outage and a restart. Undefined until it has ever answered. */
  get features(): readonly Feature[] | undefined {
    return this.#memory.features;
  }

  start(onChange: () => void): void {
    this.#onChange = onChange;
    this.#firstAttempt = this.#connection.connect();
  }

  rename(name: string): void {
    this.config.name = name;
  }

  started(): Promise<void> {
    return this.#firstAttempt;
  }

  stop(): Promise<void> {
    return this.#connection.stop();
  }

  state(): DeviceState<PanelStatus> {
    const { session, problem, lastSeen } = this.#connection;
    if (!session) {
      return {
        online: false,
        lastSeen,
        problem: problem?.message ?? null,
        ...(problem?.code === WRONG_CREDENTIAL && { needsPairing: true }),
        summary: problem ? 'Offline' : 'Connecting',
        readings: [],
        status: null,
      };
    }
    const { status } = session;
    return {
      online: true,
      lastSeen,
      problem: null,
      summary: summarise(status),
      readings: listReadings(session.sensors ?? {}),
      readingsFreshUntil: session.sensorsFreshUntil,
      status: panelStatus(status, featuresOf(session.state)),
    };
  }

  readStatus(): Promise<Status & { features: Feature[]; changed: string[] }> {
    return this.#connection.use(performance.now(), async (session) => {
      session.requestSensors();
      const features = featuresOf(await session.readState());
      return { ...session.status, features, changed: session.changed };
    });
  }

  async readAirQuality(): Promise<AirQuality> {
    // Asking for the state as well tells silent sensors from a purifier that has gone.
    const [sensors] = await this.#connection.use(performance.now(), (session) =>
      Promise.all([session.readSensors(), session.readState()]),
    );
    if (!sensors) throw noReadings(this.config.name);
    return decodeAirQuality(sensors);
  }

  /** `faults` is undefined if the unit does not list them. */
  readHealth(): Promise<{ status: Status; faults?: Faults }> {
    return this.#connection.use(performance.now(), async (session) => {
      await session.readState();
      // Some firmware hangs up on a second topic, and is not asked twice.
      if (!this.#hangsUpOnFaults) this.#hangsUpOnFaults = (await session.subscribeToFaults()) === 'hung up';
      return { status: session.status, faults: this.#hangsUpOnFaults ? undefined : await session.readFaults() };
    });
  }

  #remember(): void {
    const { session, lastSeen } = this.#connection;
    const mode = session?.state.fmod;
    if (mode === 'AUTO' || mode === 'FAN') this.#memory.wasAuto = mode === 'AUTO';
    if (session) this.#memory.features = featuresOf(session.state);
    this.#memory.lastSeen = lastSeen;
    // Afterwards, so that the command which this message confirms waits for neither the disk nor the subscribers.
    setImmediate(() => {
      this.#memories.save({ lastSeenCanWait: session !== undefined });
      this.#onChange?.();
    });
  }
}
