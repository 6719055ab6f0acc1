import type { DatabaseSync } from 'node:sqlite';
import { openDatabase } from '../../servers/kit/files/database.ts';

const VERSION = 1;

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
  CREATE INDEX calls_by_time ON calls (at);`;

const END_INTERRUPTED = `UPDATE calls SET outcome = 'error', error = 'Patchbay stopped before this call ended.'
  WHERE outcome = 'running'`;

/** A damaged call log is set aside, and `notice` says so. */
export function openCallLog(path: string, found?: { isDamaged: boolean }): { database: DatabaseSync; notice?: string } {
  const { database, setAside } = openDatabase(
    path,
    { version: VERSION, schema: SCHEMA, onOpen: END_INTERRUPTED },
    found,
  );
  const notice = setAside && `The call log was damaged, so a new one was started. The old one is ${setAside}.`;
  return { database, notice };
}
