import type { DatabaseSync } from 'node:sqlite';
import { z } from 'zod';
import { LIMITS } from '../../limits.ts';
import { ACTORS, type Actor } from './actor.ts';

export interface Change {
  id: number;
  at: string;
  by: Actor;
  text: string;
}

export const changeFilter = z.object({
  by: z.enum(ACTORS).optional(),
  search: z.string().max(1000).default(''),
  limit: z.int().min(1).max(LIMITS.logChanges).default(LIMITS.logChanges),
});

/** The changes of settings, in the call log's database. */
export class ChangeTable {
  readonly #database: DatabaseSync;

  constructor(database: DatabaseSync) {
    this.#database = database;
  }

  add(by: Actor, texts: string[], at = Date.now()): void {
    this.#database
      .prepare('INSERT INTO changes (at, actor, text) SELECT ?, ?, value FROM json_each(?)')
      .run(at, by, JSON.stringify(texts));
    this.#database.prepare('DELETE FROM changes WHERE id <= (SELECT max(id) FROM changes) - ?').run(LIMITS.logChanges);
  }

  /** Newest first. */
  list({ by, search, limit }: z.output<typeof changeFilter>): Change[] {
    return this.#database
      .prepare(
        'SELECT * FROM changes WHERE actor = coalesce(?, actor) AND instr(lower(text), lower(?)) ORDER BY id DESC LIMIT ?',
      )
      .all(by ?? null, search, limit)
      .map(({ id, at, actor, text }) => ({ id, at: new Date(Number(at)).toISOString(), by: actor, text }) as Change);
  }
}
