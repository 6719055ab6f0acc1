import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { UserError } from '../errors.ts';

const DAMAGED = [11, 26];

interface Format {
  version: number;
  /** The statements that make the tables of a new file. */
  schema: string;
  /** Statements to run each time that it is opened. */
  onOpen?: string;
}

/** Opens a versioned SQLite file. A damaged one is moved to `setAside`, and one that is too new is an error. */
export function openDatabase(path: string, format: Format): { database: DatabaseSync; setAside?: string } {
  try {
    return { database: open(path, format) };
  } catch (error) {
    if (!DAMAGED.includes((error as { errcode: number }).errcode & 0xff)) throw error;
    const setAside = `${path}.damaged-${Date.now()}`;
    renameSync(path, setAside);
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    return { database: open(path, format), setAside };
  }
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
