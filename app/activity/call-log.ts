import type { DatabaseSync, SQLInputValue, SQLOutputValue, StatementSync } from 'node:sqlite';
import { presentFor } from '../../servers/kit/files/database.ts';
import { LIMITS } from '../limits.ts';
import type { CallFilter, CallRecord, CallSummary, Outcome } from './call-record.ts';
import { ChangeTable } from './changes/change-table.ts';
import { openCallLog } from './database.ts';

const DAY_MS = 24 * 3600 * 1000;
const ROW_OVERHEAD_BYTES = 200;
/** How many calls one query looks at. A search reads their payloads too. */
const SLICE = { plain: 10_000, search: 250 };
const NOT_KEPT = { arguments: { text: '', cut: false }, result: { text: '', cut: false } };

export interface Payload {
  text: string;
  cut: boolean;
}

export interface StoredCall {
  summary: CallSummary;
  /** Null where payload logging is off. */
  payloads: { arguments: Payload; result: Payload } | null;
}

export interface Bucket {
  at: string;
  calls: number;
  errors: number;
  medianMs: number | null;
  p95Ms: number | null;
}

export interface Usage {
  name: string;
  calls: number;
  lastAt: string;
}

type Row = Record<string, SQLOutputValue>;

/** The calls in SQLite: writing, reading and dropping the oldest. */
export class CallLog {
  readonly notice: string | undefined;
  readonly changes: ChangeTable;
  readonly #database: DatabaseSync;
  readonly #saveCall: StatementSync;
  readonly #savePayloads: StatementSync;

  constructor(path: string, found?: { isDamaged: boolean }) {
    const { database, notice } = openCallLog(path, found);
    this.#database = database;
    this.notice = notice;
    this.changes = new ChangeTable(database);
    this.#saveCall = database.prepare('INSERT OR REPLACE INTO calls VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
    this.#savePayloads = database.prepare('INSERT OR REPLACE INTO payloads VALUES (?, ?, ?, ?, ?)');
  }

  lastId(): number {
    return Number(this.#rows('SELECT max(id) AS id FROM calls')[0]?.id);
  }

  /** Returns about how many bytes were written. */
  save(calls: Iterable<StoredCall>): number {
    let written = 0;
    this.#database.exec('BEGIN');
    try {
      for (const { summary, payloads } of calls) {
        const { arguments: given, result } = payloads ?? NOT_KEPT;
        const { id, at, client, server, tool, outcome, durationMs, error, decisions } = summary;
        const bytes =
          Buffer.byteLength(given.text) + Buffer.byteLength(result.text) + (error?.length ?? 0) + ROW_OVERHEAD_BYTES;
        this.#saveCall.run(
          id,
          Date.parse(at),
          client,
          server,
          tool,
          outcome,
          durationMs,
          error,
          JSON.stringify(decisions),
          bytes,
        );
        // Replacing the call's row has dropped any earlier payloads.
        if (payloads) this.#savePayloads.run(id, given.text, Number(given.cut), result.text, Number(result.cut));
        written += bytes;
      }
      this.#database.exec('COMMIT');
      return written;
    } finally {
      if (this.#database.isTransaction) this.#database.exec('ROLLBACK');
    }
  }

  /** Drops the oldest calls until the log is within its limits. */
  prune(): void {
    const run = (sql: string, ...values: SQLInputValue[]): unknown => this.#database.prepare(sql).run(...values);
    run('DELETE FROM calls WHERE at < ?', presentFor(this.#database, 'calls') - LIMITS.logDays * DAY_MS);
    run('DELETE FROM calls WHERE id <= (SELECT id FROM calls ORDER BY id DESC LIMIT 1 OFFSET ?)', LIMITS.logCalls);
    if (Number(this.#rows('SELECT sum(bytes) AS bytes FROM calls')[0]?.bytes) > LIMITS.logBytes) {
      const newestFirst = 'SELECT id, sum(bytes) OVER (ORDER BY id DESC) AS total FROM calls';
      run(`DELETE FROM calls WHERE id <= (SELECT max(id) FROM (${newestFirst}) WHERE total > ?)`, LIMITS.logBytes);
    }
    this.#database.exec('PRAGMA incremental_vacuum');
  }

  /** Newest first. */
  summaries(filter: CallFilter, limit: number, offset = 0): CallSummary[] {
    const { where, values } = conditions(filter);
    return this.#rows(`SELECT * FROM calls ${where} ORDER BY id DESC LIMIT ? OFFSET ?`, ...values, limit, offset).map(
      toSummary,
    );
  }

  /** Newest first. */
  records(filter: CallFilter, limit: number): CallRecord[] {
    const { where, values } = conditions(filter);
    return this.#rows(
      `SELECT * FROM calls LEFT JOIN payloads USING (id) ${where} ORDER BY id DESC LIMIT ?`,
      ...values,
      limit,
    ).map(toRecord);
  }

  /** The ids of all matching calls, newest first. It comes in slices, some empty, so that a search holds up no call. */
  *matches(filter: CallFilter): Generator<number[]> {
    const { where, values } = conditions(filter);
    const query = this.#database.prepare(
      `SELECT json_group_array(id) AS ids FROM calls ${where || 'WHERE 1'} AND id BETWEEN ? AND ?`,
    );
    const step = filter.ids ? Number.MAX_SAFE_INTEGER : SLICE[filter.search ? 'search' : 'plain'];
    const first = Number(this.#rows('SELECT min(id) AS id FROM calls')[0]?.id);
    for (let top = this.lastId(); top >= first; top -= step) {
      const ids: number[] = JSON.parse(String(query.get(...values, top - step + 1, top)?.ids));
      yield ids.sort((a, b) => b - a);
    }
  }

  /** When the oldest call began. */
  oldestAt(): string | null {
    const at = this.#rows('SELECT min(at) AS at FROM calls')[0]?.at ?? null;
    return at === null ? null : toIso(at);
  }

  count(filter: CallFilter): Partial<Record<Outcome, number>> {
    const { where, values } = conditions(filter);
    const rows = this.#rows(`SELECT outcome, count(*) AS calls FROM calls ${where} GROUP BY outcome`, ...values);
    return Object.fromEntries(rows.map(({ outcome, calls }) => [outcome, calls]));
  }

  usage(column: 'tool' | 'client' | 'server'): Usage[] {
    const rows = this.#rows(
      `SELECT ${column} AS name, count(*) AS calls, max(at) AS at FROM calls WHERE name IS NOT NULL GROUP BY name`,
    );
    return rows.map(({ name, calls, at }) => ({ name: String(name), calls: Number(calls), lastAt: toIso(at) }));
  }

  /** `count` buckets of `bucketMs` each, the last of which holds the present. */
  buckets(filter: CallFilter, bucketMs: number, count: number): Bucket[] {
    const start = (Math.floor(Date.now() / bucketMs) - count + 1) * bucketMs;
    const { where, values } = conditions({ ...filter, since: toIso(start) });
    const durations = `json_group_array(duration_ms) FILTER (WHERE outcome IN ('ok', 'error') AND duration_ms IS NOT NULL)`;
    const select = `SELECT CAST((at - ?) / ? AS INTEGER) AS bucket, count(*) AS calls, sum(outcome = 'error') AS errors, ${durations} AS durations`;
    const rows = new Map(
      this.#rows(`${select} FROM calls ${where} GROUP BY bucket`, start, bucketMs, ...values).map((row) => [
        row.bucket,
        row,
      ]),
    );
    return Array.from({ length: count }, (_, index) => {
      const row = rows.get(index);
      const sorted = Float64Array.from(JSON.parse(String(row?.durations ?? '[]'))).sort();
      const percentile = (share: number): number | null => sorted[Math.ceil(share * sorted.length) - 1] ?? null;
      const at = toIso(start + index * bucketMs);
      return {
        at,
        calls: Number(row?.calls ?? 0),
        errors: Number(row?.errors ?? 0),
        medianMs: percentile(0.5),
        p95Ms: percentile(0.95),
      };
    });
  }

  close(): void {
    if (this.#database.isOpen) this.#database.close();
  }

  #rows(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#database.prepare(sql).all(...values);
  }
}

function conditions({ ids, search, since, before, ...exact }: CallFilter): { where: string; values: SQLInputValue[] } {
  const parts: [sql: string, ...values: SQLInputValue[]][] = [];
  for (const column of ['id', 'client', 'server', 'tool', 'outcome'] as const) {
    if (exact[column] !== undefined) parts.push([`${column} = ?`, exact[column]]);
  }
  if (ids) parts.push(['id IN (SELECT value FROM json_each(?))', JSON.stringify(ids)]);
  if (since) parts.push(['at >= ?', Date.parse(since)]);
  if (before !== undefined) parts.push(['id < ?', before]);
  if (search) {
    const pattern = (text: string): string => `%${text.replace(/[\\%_]/g, '\\$&')}%`;
    const anyOf = (...columns: string[]): string =>
      columns.map((column) => `${column} LIKE ? ESCAPE '\\'`).join(' OR ');
    const inPayloads = `EXISTS (SELECT 1 FROM payloads p WHERE p.id = calls.id AND (${anyOf('p.arguments', 'p.result')}))`;
    const [plain, inJson] = [pattern(search), pattern(JSON.stringify(search).slice(1, -1))];
    parts.push([`(${anyOf('tool', 'client', 'error')} OR ${inPayloads})`, plain, plain, plain, inJson, inJson]);
  }
  return {
    where: parts.length > 0 ? `WHERE ${parts.map(([sql]) => sql).join(' AND ')}` : '',
    values: parts.flatMap(([, ...values]) => values),
  };
}

function toIso(at: unknown): string {
  return new Date(Number(at)).toISOString();
}

function toSummary({ id, at, client, server, tool, outcome, duration_ms, error, decisions }: Row): CallSummary {
  return {
    id,
    at: toIso(at),
    client,
    server,
    tool,
    outcome,
    durationMs: duration_ms,
    error,
    decisions: parsed(decisions),
  } as CallSummary;
}

function toRecord(row: Row): CallRecord {
  return {
    ...toSummary(row),
    arguments: parsed(row.arguments),
    result: parsed(row.result),
    payloadsKept: row.arguments !== null,
    argumentsCut: Boolean(row.arguments_cut),
    resultCut: Boolean(row.result_cut),
  };
}

function parsed(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return text;
  }
}
