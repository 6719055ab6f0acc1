import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { readVersioned, writeJson } from '../../servers/kit/files/json-file.ts';
import { messageOf, UserError } from '../errors.ts';
import { ignore, inTurn } from '../waiting.ts';
import type { Keychain } from './keychain.ts';
import { Mask } from './mask.ts';

const VERSION = 1;
const entrySchema = z.union([z.object({ accounts: z.array(z.string()) }), z.object({ value: z.string() })]);
const fileSchema = z.object({
  version: z.literal(VERSION),
  location: z.enum(['keychain', 'file']),
  bus: z.string().optional(),
  entries: z.record(z.string(), entrySchema),
});
type Entry = z.output<typeof entrySchema>;
type SecretsFile = z.output<typeof fileSchema>;

export type SecretChange = 'Saved' | 'Replaced' | 'Deleted';

export interface SecretsStatus {
  /** Null until the first secret is saved. */
  location: 'keychain' | 'file' | null;
  file: string;
  /** Why the recorded keychain cannot be read. */
  problem: string | null;
}

/**
 * Keeps secrets in the keychain, or in one owner-only file where there is none.
 * The file always records where each secret is, so that a locked keychain never looks empty.
 */
export class SecretStore extends EventEmitter<{ change: []; saved: [name: string, how: SecretChange] }> {
  readonly mask = new Mask();
  readonly #path: string;
  readonly #openKeychain: (lastBus?: string) => Keychain;
  readonly #values = new Map<string, string>();
  readonly #inTurn = inTurn();
  #file: SecretsFile | undefined;
  #problem: string | null = null;

  constructor(path: string, openKeychain: (lastBus?: string) => Keychain) {
    super();
    this.#path = path;
    this.#openKeychain = openKeychain;
    this.#file = readVersioned(path, VERSION, fileSchema);
    for (const [name, entry] of this.#entries()) if ('value' in entry) this.#remember(name, entry.value);
  }

  get status(): SecretsStatus {
    return { location: this.#file?.location ?? null, file: this.#path, problem: this.#problem };
  }

  /** Reads every secret, so that all can be masked, and moves those in the file to a keychain if there is one now. */
  async load(): Promise<void> {
    if (this.#file?.location === 'file') await this.#inTurn(() => this.#adoptKeychain());
    try {
      for (const [name] of this.#entries()) await this.get(name);
    } catch {
      // The status holds the problem, and each server that needs a secret reports it again.
    }
  }

  /** For a value that is about to be saved in a plain file. `what` begins the message. */
  refuseIn(value: unknown, what: string): void {
    const text = JSON.stringify(value);
    if (this.mask.text(text) === text) return;
    throw new UserError(
      'HOLDS_SECRET',
      `${what} holds a stored secret, and would be saved as plain text.`,
      'Take the secret out.',
    );
  }

  has(name: string): boolean {
    return this.#file?.entries[name] !== undefined;
  }

  async get(name: string): Promise<string | undefined> {
    if (this.#values.has(name) || !this.has(name)) return this.#values.get(name);
    return this.#inTurn(async () => {
      const entry = this.#file?.entries[name];
      if (entry && 'accounts' in entry && !this.#values.has(name)) {
        this.#remember(name, await this.#withKeychain((keychain) => readParts(keychain, entry.accounts)));
      }
      return this.#values.get(name);
    });
  }

  set(name: string, value: string): Promise<void> {
    this.mask.add(value);
    return this.#inTurn(async () => {
      if (this.#file?.location !== 'keychain') await this.#adoptKeychain();
      const inKeychain = this.#file?.location === 'keychain';
      const entry = inKeychain ? await this.#withKeychain((keychain) => writeParts(keychain, name, value)) : { value };
      // The old entry goes only once the new one is recorded, so a crash leaves one of them whole.
      const old = this.#file?.entries[name];
      this.#save({
        version: VERSION,
        location: 'file',
        ...this.#file,
        entries: { ...this.#file?.entries, [name]: entry },
      });
      const isSame = this.#values.get(name) === value;
      this.#remember(name, value);
      if (!isSame) this.emit('saved', name, old ? 'Replaced' : 'Saved');
      await this.#erase(old).catch(ignore);
    });
  }

  /** Deletes each secret that `matches` its name. */
  delete(matches: (name: string) => boolean): Promise<void> {
    return this.#inTurn(async () => {
      for (const [name, entry] of this.#entries().filter(([name]) => matches(name))) {
        const file = this.#file as SecretsFile;
        const { [name]: _deleted, ...entries } = file.entries;
        // The record goes first: one that outlived its entry would make the keychain look locked for ever.
        this.#save({ ...file, entries });
        await this.#erase(entry).catch((error) => {
          this.#save(file);
          throw error;
        });
        this.#values.delete(name);
        this.emit('saved', name, 'Deleted');
      }
    });
  }

  #entries(): [string, Entry][] {
    return Object.entries(this.#file?.entries ?? {});
  }

  #remember(name: string, value: string): void {
    this.#values.set(name, value);
    this.mask.add(value);
  }

  #save(file: SecretsFile): void {
    writeJson(this.#path, file);
    this.#file = file;
    this.emit('change');
  }

  async #erase(entry: Entry | undefined): Promise<void> {
    if (!entry || !('accounts' in entry)) return;
    await this.#withKeychain((keychain) => Promise.all(entry.accounts.map((account) => keychain.delete(account))));
  }

  async #adoptKeychain(): Promise<void> {
    const entries: SecretsFile['entries'] = {};
    let keychain: Keychain;
    try {
      keychain = this.#openKeychain();
      const probe = await writeParts(keychain, 'probe', 'probe');
      await Promise.all(probe.accounts.map((account) => keychain.delete(account)));
      for (const [name, value] of this.#values) entries[name] = await writeParts(keychain, name, value);
    } catch {
      // No keychain works here, so the file stays in use and the status says so.
      return;
    }
    this.#save({ version: VERSION, location: 'keychain', bus: keychain.bus, entries });
  }

  async #withKeychain<T>(work: (keychain: Keychain) => Promise<T>): Promise<T> {
    const file = this.#file as SecretsFile;
    try {
      const keychain = this.#openKeychain(file.bus);
      const outcome = await work(keychain);
      if (keychain.bus !== file.bus) this.#save({ ...file, bus: keychain.bus });
      this.#problem = null;
      return outcome;
    } catch (cause) {
      const error = new UserError(
        'KEYCHAIN_UNAVAILABLE',
        `Your secrets are in the system keychain, which is locked or out of reach (${messageOf(cause)}).`,
        'Unlock it, or start Patchbay from your desktop session, and try again.',
      );
      this.#problem = error.message;
      throw error;
    } finally {
      this.emit('change');
    }
  }
}

async function writeParts(keychain: Keychain, name: string, value: string): Promise<{ accounts: string[] }> {
  const characters = [...value];
  const label = `${name} ${randomBytes(4).toString('hex')}`;
  const accounts: string[] = [];
  while (characters.length > 0) {
    const account = accounts.length === 0 ? label : `${label} part ${accounts.length + 1}`;
    await keychain.set(account, characters.splice(0, keychain.entryLimit).join(''));
    accounts.push(account);
  }
  if ((await readParts(keychain, accounts)) !== value) throw new Error('it did not keep the value');
  return { accounts };
}

async function readParts(keychain: Keychain, accounts: string[]): Promise<string> {
  let value = '';
  for (const account of accounts) {
    const part = await keychain.get(account);
    if (part === null) throw new Error(`it did not give out "${account}"`);
    value += part;
  }
  return value;
}
