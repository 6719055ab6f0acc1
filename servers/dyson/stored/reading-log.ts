import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { DatabaseSync } from 'node:sqlite';
import { messageOf, UserError } from '../../kit/errors.ts';
import { isDamage, openDatabase, presentFor } from '../../kit/files/database.ts';
import { type Readings, SENSORS, type Sensor } from '../protocol/air-quality.ts';
import { KEPT_HOURS } from '../resource-names.ts';
import type { History } from './history.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** One row is kept for each, however often a unit is asked. */
const SLOT_MS = 30_000;
const ROUND_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440];

/** A mean keeps the decimals of its readings, or it could fall outside them. */
const DECIMALS: Partial<Record<Sensor, number>> = { temperatureC: 2, formaldehydeMgM3: 3 };

const FORMAT = {
  version: 1,
  schema: `CREATE TABLE readings (
    device TEXT NOT NULL, at INTEGER NOT NULL, pm25 REAL, pm10 REAL, dustIndex REAL, temperatureC REAL,
    humidityPercent REAL, vocIndex REAL, no2Index REAL, formaldehydeMgM3 REAL, co2Ppm REAL, PRIMARY KEY (device, at)
  ) WITHOUT ROWID;`,
};

const IN_PERIOD = 'FROM readings WHERE device = :device AND at BETWEEN :from AND :to';

export interface Span {
  hours: number;
  /** The period is cut into at most this many intervals. */
  points: number;
  /** Now, unless given. */
  until?: number;
}

/** The last 30 days of every unit's readings. Trouble with the file never gets in the way of a command. */
export class ReadingLog {
  readonly #path: string;
  #database: DatabaseSync | undefined;
  #note: string | undefined;
  #prunedAt = Number.NEGATIVE_INFINITY;
  #isFailing = false;
  #isDamaged = false;

  constructor(dataFolder: string) {
    this.#path = join(dataFolder, 'readings.db');
  }

  record(device: string, readings: Readings, at = Date.now()): void {
    const values = SENSORS.map((sensor) => readings[sensor]);
    if (values.every((value) => value === null)) return;
    try {
      this.#open()
        .prepare(`REPLACE INTO readings (device, at, ${SENSORS.join()}) VALUES (?, ?${', ?'.repeat(values.length)})`)
        .run(device, at - (at % SLOT_MS), ...values);
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing) console.error(`Readings are not being kept. ${this.#explain(error).message}`);
      this.#isFailing = true;
    }
  }

  history(device: string, { hours, points, until = Date.now() }: Span): History {
    const from = Math.round(until - hours * HOUR_MS);
    const shortest = (hours * 60) / points;
    const intervalMinutes = ROUND_MINUTES.find((minutes) => minutes >= shortest) ?? Math.ceil(shortest);
    const period = { device, from, to: until };
    try {
      const summary = this.#summarise(period);
      const sensors = SENSORS.filter((sensor) => summary[sensor]);
      const none = 'No readings were kept in this period. They are kept while Patchbay runs and the sensors are on.';
      return {
        from: iso(from),
        to: iso(until),
        intervalMinutes,
        note: this.#note ?? (sensors.length > 0 ? undefined : none),
        summary,
        points: sensors.length > 0 ? this.#average(period, sensors, intervalMinutes * MINUTE_MS) : [],
      };
    } catch (error) {
      throw this.#explain(error);
    }
  }

  close(): void {
    this.#database?.close();
    this.#database = undefined;
  }

  #summarise(period: Record<string, string | number>): History['summary'] {
    const summaries = SENSORS.flatMap((sensor) => {
      // With one max() in a query, SQLite takes `at` from the row that has it.
      const peak = this.#open().prepare(`SELECT max(${sensor}) AS max, at ${IN_PERIOD}`).get(period);
      if (typeof peak?.max !== 'number') return [];
      const rest = this.#open()
        .prepare(`SELECT min(${sensor}) AS min, avg(${sensor}) AS mean ${IN_PERIOD}`)
        .get(period);
      return [[sensor, { min: rest?.min, mean: round(sensor, rest?.mean), max: peak.max, maxAt: iso(peak.at) }]];
    });
    return Object.fromEntries(summaries);
  }

  #average(period: Record<string, string | number>, sensors: Sensor[], intervalMs: number): History['points'] {
    const means = sensors.map((sensor) => `avg(${sensor}) AS ${sensor}`).join();
    const rows = this.#open()
      .prepare(`SELECT at - at % :intervalMs AS start, ${means} ${IN_PERIOD} GROUP BY start ORDER BY start`)
      .all({ ...period, intervalMs });
    return rows.map((row) => ({
      at: iso(row.start),
      ...Object.fromEntries(sensors.map((sensor) => [sensor, round(sensor, row[sensor])])),
    }));
  }

  #open(): DatabaseSync {
    if (!this.#database) {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      const { database, setAside } = openDatabase(this.#path, FORMAT, { isDamaged: this.#isDamaged });
      this.#isDamaged = false;
      this.#database = database;
      if (setAside) this.#note = `The kept readings were damaged, so they start afresh. The old file is ${setAside}.`;
    }
    if (performance.now() - this.#prunedAt >= HOUR_MS) {
      this.#database
        .prepare('DELETE FROM readings WHERE at < ?')
        .run(presentFor(this.#database, 'readings') - KEPT_HOURS * HOUR_MS);
      this.#prunedAt = performance.now();
    }
    return this.#database;
  }

  #explain(error: unknown): UserError {
    if (error instanceof UserError) return error;
    if (isDamage(error)) {
      this.close();
      this.#isDamaged = true;
      return new UserError('HISTORY_UNAVAILABLE', `${this.#path} is damaged, and will be set aside.`, 'Try again.');
    }
    return new UserError(
      'HISTORY_UNAVAILABLE',
      `${this.#path} cannot be used: ${messageOf(error)}.`,
      'Check its permissions and the free disk space, or move it away and restart the server to start afresh.',
    );
  }
}

function round(sensor: Sensor, mean: unknown): number | null {
  return typeof mean === 'number' ? Number(mean.toFixed(DECIMALS[sensor] ?? 1)) : null;
}

function iso(milliseconds: unknown): string {
  return new Date(Number(milliseconds)).toISOString();
}
