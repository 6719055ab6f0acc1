import { join } from 'node:path';
import { UserError } from '../errors.ts';
import type { ClientAdapter } from './adapters/adapter.ts';
import { ENTRY_NAME, isAnotherServer, type LaunchEntry, withEntry } from './entry.ts';
import { removeValue } from './jsonc/edit.ts';
import { outlineOf, readValue } from './jsonc/outline.ts';
import { checkSyntax, isStrictJson, JsoncError } from './jsonc/syntax.ts';
import { Backups } from './storage/backups.ts';
import { type FileChange, prepareEdit, readConfig } from './storage/config-file.ts';

export interface ConfigStatus {
  state: 'installed' | 'not-installed' | 'needs-repair';
  problem: string | null;
}

/** Saves an edit that has been checked. */
export type PreparedChange = () => Promise<{ file: FileChange; notes: string[] }>;

/** Patchbay's entry in one config file of one client. */
export class ClientConfig {
  readonly path: string;
  readonly #client: ClientAdapter;
  readonly #entryPath: string[];
  readonly #backups: Backups;

  constructor(client: ClientAdapter, path: string, backupsFolder: string) {
    this.path = path;
    this.#client = client;
    this.#entryPath = ['mcpServers', ENTRY_NAME];
    this.#backups = new Backups(join(backupsFolder, client.id), path);
  }

  async status(wanted: () => LaunchEntry): Promise<ConfigStatus> {
    const { text, isPlainUtf8 } = await readConfig(this.path);
    const entry = this.#readEntry(text);
    if (entry === undefined) return { state: 'not-installed', problem: null };
    if (isAnotherServer(entry)) {
      return { state: 'not-installed', problem: `${this.#nameClash()} Rename it, or an install will replace it.` };
    }
    if (withEntry(text, this.#entryPath, wanted()) !== text) {
      const problem = `The entry in ${this.path} does not start this copy of Patchbay. Install again to repair it.`;
      return { state: 'needs-repair', problem };
    }
    if (!isPlainUtf8) {
      const problem = `${this.path} has a byte-order mark or is UTF-16, which clients can reject. Install again to save it as plain UTF-8.`;
      return { state: 'needs-repair', problem };
    }
    return { state: 'installed', problem: this.#syntaxWarnings(text)[0] ?? null };
  }

  async prepareInstall(wanted: LaunchEntry): Promise<PreparedChange> {
    return this.#prepare(async (text, notes) => {
      if (isAnotherServer(this.#readEntry(text))) {
        notes.push(`${this.#nameClash()} It was replaced, and the backup still holds it.`);
      }
      const result = withEntry(text, this.#entryPath, wanted);
      notes.push(...this.#syntaxWarnings(result));
      return result;
    });
  }

  async prepareUninstall(): Promise<PreparedChange> {
    return this.#prepare(async (text, notes) => {
      const entry = this.#readEntry(text);
      if (entry === undefined) return undefined;
      if (isAnotherServer(entry)) {
        notes.push(`${this.#nameClash()} It was left in place.`);
        return undefined;
      }
      const result = removeValue(text, this.#entryPath);
      const isEmptied = outlineOf(result, ['mcpServers'])?.members.length === 0;
      return (isEmptied ? await this.#textBeforeInstall(result) : undefined) ?? result;
    });
  }

  async #prepare(edit: (text: string, notes: string[]) => Promise<string | undefined>): Promise<PreparedChange> {
    let notes: string[] = [];
    const checkedEdit = async (text: string): Promise<string | undefined> => {
      notes = [];
      const result = await edit(text, notes);
      // A fault in the editor must never reach the file.
      if (result !== undefined && result !== text) checkSyntax(result);
      return result;
    };
    const save = await prepareEdit(this.path, checkedEdit, this.#backups);
    return async () => ({ file: await save(), notes });
  }

  /**
   * An empty map of servers may have been absent, null or a blank file before the install. Only the backup
   * knows, and it is used only if nothing else has changed since.
   */
  async #textBeforeInstall(withoutEntry: string): Promise<string | undefined> {
    try {
      for (const backup of await this.#backups.newestFirst()) {
        const { text } = await readConfig(backup);
        if (this.#readEntry(text) !== undefined) continue;
        const installed = withEntry(text, this.#entryPath, { command: '', args: [] });
        return removeValue(installed, this.#entryPath) === withoutEntry ? text : undefined;
      }
    } catch (error) {
      // A damaged backup is no reason to keep the entry.
      if (!(error instanceof UserError)) throw error;
    }
    return undefined;
  }

  #readEntry(text: string): unknown {
    try {
      checkSyntax(text);
      return readValue(text, this.#entryPath);
    } catch (error) {
      if (!(error instanceof JsoncError)) throw error;
      const nextStep = 'The file was left as it is. Correct that line and try again.';
      throw new UserError('CONFIG_INVALID', `${this.path}, ${error.message}`, nextStep, { cause: error });
    }
  }

  #syntaxWarnings(text: string): string[] {
    const { name, rejects } = this.#client;
    if (!rejects || isStrictJson(text)) return [];
    return [
      `${this.path} has comments or trailing commas. ${name} reads only strict JSON, and may reset a file ` +
        'that it cannot read: remove them before you open it again.',
    ];
  }

  #nameClash(): string {
    return `Another server has the name "${ENTRY_NAME}" in ${this.path}.`;
  }
}
