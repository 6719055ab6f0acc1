import { z } from 'zod';
import { readDisposable, writeJson } from '../../servers/kit/files/json-file.ts';
import { messageOf } from '../errors.ts';
import { log } from '../log.ts';

const savedFile = z.object({
  path: z.string(),
  /** Null when the change created the file. */
  backup: z.string().nullable(),
  /** The keys of each entry that was touched. */
  entries: z.array(z.array(z.string())),
  /** Of the text that was written. */
  fingerprint: z.string(),
  newFolders: z.array(z.string()),
});

const record = z.object({
  client: z.string(),
  project: z.string().nullable(),
  /** The files in which the entry should be. */
  installedIn: z.array(z.string()),
  /** The client has not connected since its entry was written. */
  awaitsRestart: z.boolean(),
  undo: z.object({ step: z.enum(['install', 'uninstall']), files: z.array(savedFile) }).nullable(),
});

const schema = z.object({ version: z.literal(1), records: z.array(record) });

export type SavedFile = z.infer<typeof savedFile>;
export type ChangeRecord = z.infer<typeof record>;

/** What Patchbay last did to each client, for the user and for each project. It holds no text of any config. */
export class ChangeLog {
  readonly #path: string;
  #records: ChangeRecord[];

  constructor(path: string) {
    this.#path = path;
    this.#records = readDisposable(path, schema)?.records ?? [];
  }

  get all(): readonly ChangeRecord[] {
    return this.#records;
  }

  of(client: string, project: string | null): ChangeRecord {
    const found = this.#records.find((each) => each.client === client && each.project === project);
    return found ?? { client, project, installedIn: [], awaitsRestart: false, undo: null };
  }

  /** A client that connects has read its config. Returns whether that changes its status. */
  noteConnection(id: string): boolean {
    const waiting = this.#records.filter(({ client, awaitsRestart }) => client === id && awaitsRestart);
    for (const record of waiting) this.update(record, { awaitsRestart: false });
    return waiting.length > 0;
  }

  update(current: ChangeRecord, changes: Partial<ChangeRecord>): void {
    const others = this.#records.filter(
      ({ client, project }) => client !== current.client || project !== current.project,
    );
    const updated = { ...current, ...changes };
    this.#records = updated.undo || updated.installedIn.length > 0 ? [...others, updated] : others;
    try {
      writeJson(this.#path, { version: 1, records: this.#records });
    } catch (error) {
      // The config has changed all the same, and this hub still remembers how.
      log.warn(messageOf(error));
    }
  }
}
