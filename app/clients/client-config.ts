import { join } from 'node:path';
import { UserError } from '../errors.ts';
import type { ClientAdapter, ConfigFile } from './adapters/adapter.ts';
import type { Editor } from './editors/editor.ts';
import { editorFor } from './editors/editors.ts';
import {
  clientOfEntry,
  correctionsFor,
  ENTRY_NAME,
  isAnotherServer,
  type LaunchEntry,
  startsAsWanted,
  type WantedEntry,
  wantedEntry,
  wholeEntry,
} from './entry.ts';
import { hasTrailingComma, isRecord, isStrictJson } from './jsonc/syntax.ts';
import { Backups } from './storage/backups.ts';
import { readConfig } from './storage/config-file.ts';

export interface ConfigStatus {
  state: 'installed' | 'not-installed' | 'needs-repair';
  problem: string | null;
}

/** What an edit makes of a file. */
export interface Outcome {
  /** As for `Edit`. */
  content: string | Buffer | null | undefined;
  /** The keys of each entry that it touched. */
  entries: string[][];
  notes: string[];
}

/** A place for the entry, and what stands there now. */
interface Slot {
  keys: string[];
  value: unknown;
  wanted: WantedEntry;
}

/** Patchbay's entry in one config file of one client. Only text goes in and out: `ConfigEdit` saves it. */
export class ClientConfig {
  readonly path: string;
  readonly use: ConfigFile['use'];
  readonly editor: Editor;
  readonly backups: Backups;
  readonly #client: ClientAdapter;
  readonly #maps: string[][];
  readonly #launch: LaunchEntry;

  constructor(client: ClientAdapter, { path, maps, use }: ConfigFile, launch: LaunchEntry, backupsFolder: string) {
    this.path = path;
    this.use = use;
    this.editor = editorFor(client.syntax, path);
    this.backups = new Backups(join(backupsFolder, client.id), path);
    this.#client = client;
    this.#maps = maps;
    this.#launch = launch;
  }

  /** The entry as it is written into each of the file's maps. */
  get entries(): unknown[] {
    return this.#maps.map((map) => wholeEntry(wantedEntry(this.#client, this.#launch, map)));
  }

  /** False for a file that cannot be read. */
  async holdsEntry(): Promise<boolean> {
    try {
      return this.#ownSlots((await readConfig(this.path)).text).length > 0;
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  }

  async status(): Promise<ConfigStatus> {
    const { text, isPlainUtf8 } = await readConfig(this.path);
    const { value, wanted } = this.#slotToFill(text);
    if (value === undefined) return { state: 'not-installed', problem: null };
    if (isAnotherServer(value)) {
      return { state: 'not-installed', problem: `${this.#nameClash()} Rename it, or an install will replace it.` };
    }
    if (!startsAsWanted(value, wanted)) {
      const problem = `The entry in ${this.path} does not start this copy of Patchbay. Install again to repair it.`;
      return { state: 'needs-repair', problem };
    }
    if (!isPlainUtf8) {
      const problem = `${this.path} has a byte-order mark or is UTF-16, which clients can reject. Install again to save it as plain UTF-8.`;
      return { state: 'needs-repair', problem };
    }
    return { state: 'installed', problem: this.#warnings(text, value)[0] ?? null };
  }

  async install(text: string): Promise<Outcome> {
    const { keys, value, wanted } = this.#slotToFill(text);
    const content = correctionsFor(value, wanted).reduce(
      (result, [inner, to]) => this.put(result, [...keys, ...inner], to),
      text,
    );
    const notes = isAnotherServer(value)
      ? [`${this.#nameClash()} Patchbay takes its place, and the backup still holds it.`, ...this.#warnings(content)]
      : this.#warnings(content, value);
    return { content, entries: [keys], notes };
  }

  async uninstall(text: string): Promise<Outcome> {
    const entries = this.#ownSlots(text).map(({ keys }) => keys);
    const [first] = entries;
    if (!first) {
      const isTaken = isAnotherServer(this.#slotToFill(text).value);
      return { content: undefined, entries, notes: isTaken ? [`${this.#nameClash()} It was left in place.`] : [] };
    }
    const content = entries.reduce((result, keys) => this.editor.remove(result, keys), text);
    const isEmptied = Object.keys(this.editor.get(content, first.slice(0, -1)) ?? {}).length === 0;
    const original = isEmptied ? await this.#textBeforeInstall(content, first) : undefined;
    return { content: original ?? content, entries, notes: [] };
  }

  /** Sets the value at `keys`, or removes it for undefined. */
  put(text: string, keys: string[], value: unknown): string {
    return value === undefined ? this.editor.remove(text, keys) : this.editor.set(text, keys, value);
  }

  #slotToFill(text: string): Slot {
    const [own] = this.#ownSlots(text);
    if (own) return own;
    const map = this.#client.chooseMap?.((keys) => this.editor.get(text, keys)) ?? this.#maps[0] ?? [];
    const keys = [...map, ENTRY_NAME];
    return { keys, value: this.editor.get(text, keys), wanted: wantedEntry(this.#client, this.#launch, map) };
  }

  #ownSlots(text: string): Slot[] {
    return this.#maps.flatMap((map) => {
      const servers = this.editor.get(text, map);
      const wanted = wantedEntry(this.#client, this.#launch, map);
      return Object.entries(isRecord(servers) ? servers : {})
        .filter(([name, value]) => this.#isOwn(name, value, wanted))
        .map(([name, value]) => ({ keys: [...map, name], value, wanted }));
    });
  }

  #isOwn(name: string, value: unknown, wanted: WantedEntry): boolean {
    // Under another name, an entry that starts another copy of Patchbay is there on purpose.
    if (name !== ENTRY_NAME) return startsAsWanted(value, wanted);
    // A file that is not this client's own can hold the entry of another.
    return this.use === 'install' ? !isAnotherServer(value) : clientOfEntry(value) === this.#client.id;
  }

  /**
   * An empty map of servers may have been absent, null or a blank file before the install. Only the backup
   * knows, and it is used only if nothing else has changed since.
   */
  async #textBeforeInstall(withoutEntry: string, keys: string[]): Promise<string | undefined> {
    try {
      for (const backup of await this.backups.newestFirst()) {
        const { text } = await readConfig(backup);
        if (this.editor.get(text, keys) !== undefined) continue;
        return this.editor.remove(this.editor.set(text, keys, { args: [] }), keys) === withoutEntry ? text : undefined;
      }
    } catch (error) {
      // A damaged backup is no reason to keep the entry.
      if (!(error instanceof UserError)) throw error;
    }
    return undefined;
  }

  /** What keeps the client from using a correct entry. These are the person's to change. */
  #warnings(text: string, entry?: unknown): string[] {
    const { name, rejects, excludes } = this.#client;
    const warnings = [];
    if (rejects && (rejects === 'trailing commas' ? hasTrailingComma(text) : !isStrictJson(text))) {
      warnings.push(
        `${this.path} has ${rejects}. ${name} cannot read such a file, and may reset it: remove them before you open it again.`,
      );
    }
    const isOff = isRecord(entry) && (entry.enabled === false || entry.disabled === true);
    if (isOff || excludes?.(ENTRY_NAME, (keys) => this.editor.get(text, keys))) {
      warnings.push(`Patchbay is switched off in ${this.path}. Switch it on in ${name} to use it.`);
    }
    return warnings;
  }

  #nameClash(): string {
    return `Another server has the name "${ENTRY_NAME}" in ${this.path}.`;
  }
}
