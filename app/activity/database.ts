import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { UserError } from '../errors.ts';

const VERSION = 1;
const DAMAGED = [11, 26];

// Payloads have a table of their own, so that lists and charts read only small rows. A call may have none.
const SCHEMA = `
  CREATE TABLE calls (
    id INTEGER PRIMARY KEY, at INTEGER NOT NULL, client TEXT NOT NULL, server TEXT, tool TEXT NOT NULL,
    outcome TEXT NOT NULL, duration_ms REAL, error TEXT, decisions TEXT NOT NULL, bytes INTEGER NOT NULL
  );
  CREATE TABLE payloads (
    id INTEGER PRIMARY KEY REFERENCES calls ON DELETE CASCADE,
    arguments TEXT NOT NULL, arguments_cut INTEGER NOT NULL, result TEXT NOT NULL, result_cut INTEGER NOT NULL
  );
  CREATE TABLE changes (id INTEGER PRIMARY KEY, at INTEGER NOT NULL, actor TEXT NOT NULL, text TEXT NOT NULL);
  CREATE INDEX calls_by_time ON calls (at);
  PRAGMA user_version = ${VERSION};`;

/** Opens the call log. A damaged one is set aside, and `notice` says so. */
export function openDatabase(path: string): { database: DatabaseSync; notice?: string } {
  try {
    return { database: open(path) };
  } catch (error) {
    if (!DAMAGED.includes((error as { errcode: number }).errcode & 0xff)) throw error;
    const aside = `${path}.damaged-${Date.now()}`;
    renameSync(path, aside);
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    return {
      database: open(path),
      notice: `The call log was damaged, so a new one was started. The old one is ${aside}.`,
    };
  }
}

function open(path: string): DatabaseSync {
  writeFileSync(path, '', { flag: 'a', mode: 0o600 });
  const database = new DatabaseSync(path, { timeout: 2000 });
  try {
    const version = Number(database.prepare('PRAGMA user_version').get()?.user_version);
    if (version > VERSION)
      throw new UserError(
        'FILE_TOO_NEW',
        `${path} was written by a newer Patchbay.`,
        'The file was left as it is. Update Patchbay.',
      );
    if (version === 0) database.exec(`PRAGMA auto_vacuum = INCREMENTAL; BEGIN; ${SCHEMA} COMMIT;`);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;');
    database.exec(
      `UPDATE calls SET outcome = 'error', error = 'Patchbay stopped before this call ended.' WHERE outcome = 'running'`,
    );
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
