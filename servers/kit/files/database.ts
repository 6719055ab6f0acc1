import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { UserError } from '../errors.ts';
import { sqliteCode, writeFailure } from './write-failure.ts';

const DAMAGED: unknown[] = [11, 26];
const DAY_MS = 24 * 3600_000;

interface Format {
  version: number;
  /** The statements that make the tables of a new file. */
  schema: string;
  /** Statements to run each time that it is opened. */
  onOpen?: string;
}

export function isDamage(error: unknown): boolean {
  return DAMAGED.includes(sqliteCode(error));
}

/** Opens a versioned SQLite file. A damaged one is moved to `setAside`, and one that is too new is an error. */
export function openDatabase(
  path: string,
  format: Format,
  { isDamaged = false } = {},
): { database: DatabaseSync; setAside?: string } {
  try {
    const setAside = isDamaged ? moveAside(path) : undefined;
    return { database: open(path, format), setAside };
  } catch (error) {
    if (isDamage(error) && !isDamaged) return openDatabase(path, format, { isDamaged: true });
    throw error instanceof UserError ? error : writeFailure(path, error);
  }
}

/**
 * The time from which to count the age of a table's rows, by their column `at`. A clock that has leapt ahead would
 * make them all look old, so a leap of over a week counts only once rows have been written for a day since.
 */
export function presentFor(database: DatabaseSync, table: string): number {
  const now = Date.now();
  const settled = database.prepare(`SELECT max(at) AS at FROM ${table} WHERE at < ?`).get(now - DAY_MS)?.at;
  return typeof settled === 'number' && now - settled > 7 * DAY_MS ? settled : now;
}

function moveAside(path: string): string {
  const setAside = `${path}.damaged-${Date.now()}`;
  for (const suffix of ['', '-wal', '-shm'])
    if (existsSync(path + suffix)) renameSync(path + suffix, setAside + suffix);
  return setAside;
}

function open(path: string, { version, schema, onOpen = '' }: Format): DatabaseSync {
  writeFileSync(path, '', { flag: 'a', mode: 0o600 });
  const database = new DatabaseSync(path, { timeout: 2000 });
  try {
    const found = Number(database.prepare('PRAGMA user_version').get()?.user_version);
    if (found > version)
      throw new UserError(
        'FILE_TOO_NEW',
        `${path} was written by a newer Patchbay.`,
        'The file was left as it is. Update Patchbay.',
      );
    if (found === 0)
      database.exec(`PRAGMA auto_vacuum = INCREMENTAL; BEGIN; ${schema} PRAGMA user_version = ${version}; COMMIT;`);
    database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON; ${onOpen}`);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
