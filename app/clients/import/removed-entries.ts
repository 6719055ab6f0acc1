import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { readVersioned, writeJson } from '../../../servers/kit/files/json-file.ts';
import { readSecrets, serverSecrets, writeSecrets } from '../../secrets/secret-names.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import { ignore } from '../../waiting.ts';
import { fromTemplate, toTemplate } from './entry-template.ts';

const VERSION = 1;

const removedEntry = z.object({
  id: z.string(),
  client: z.string(),
  file: z.string(),
  /** The way to the entry. The last is its name. */
  keys: z.array(z.string()).min(1),
  /** Null once that server has been removed. */
  server: z.string().nullable(),
  template: z.unknown(),
  /** The keys of its own secrets. */
  kept: z.array(z.string()),
});
const fileSchema = z.object({ version: z.literal(VERSION), entries: z.array(removedEntry) });

export type RemovedEntry = z.output<typeof removedEntry>;

/** The entries that were taken out of clients' configs. Their secrets are in the secret store, never in the file. */
export class RemovedEntries {
  readonly #path: string;
  readonly #secrets: SecretStore;
  readonly #settings: SettingsStore;

  constructor(path: string, secrets: SecretStore, settings: SettingsStore) {
    this.#path = path;
    this.#secrets = secrets;
    this.#settings = settings;
    // A damaged file is reported when it is needed.
    settings.on('change', () => void this.#followRemovals().catch(ignore));
  }

  all(): RemovedEntry[] {
    return readVersioned(this.#path, VERSION, fileSchema)?.entries ?? [];
  }

  async add(
    place: Pick<RemovedEntry, 'client' | 'file' | 'keys'>,
    server: string,
    entry: unknown,
  ): Promise<RemovedEntry> {
    const { template, kept } = toTemplate(entry, await this.#secretsOf(server));
    const removed = { id: randomUUID(), ...place, server, template, kept: Object.keys(kept) };
    await writeSecrets(this.#secrets, keptSecrets(removed), kept);
    this.#save([...this.all(), removed]);
    return removed;
  }

  /** The entry as it was, with its secrets as they are now. Undefined if one of them has been deleted. */
  async restored(removed: RemovedEntry): Promise<unknown> {
    if (removed.server === null) return fromTemplate(removed.template, {}, {});
    const kept = await readSecrets(this.#secrets, keptSecrets(removed), removed.kept);
    return fromTemplate(removed.template, await this.#secretsOf(removed.server), kept);
  }

  async forget(entries: RemovedEntry[]): Promise<void> {
    if (entries.length === 0) return;
    this.#save(this.all().filter(({ id }) => !entries.some((each) => each.id === id)));
    await this.#deleteSecrets(entries);
  }

  /** Removing a server deletes its secrets, and those of a later server with its id must never go to this entry. */
  async #followRemovals(): Promise<void> {
    const entries = this.all();
    const ids = this.#settings.current.servers.map(({ id }) => id);
    const orphans = entries.filter(({ server }) => server !== null && !ids.includes(server));
    if (orphans.length === 0) return;
    this.#save(entries.map((entry) => (orphans.includes(entry) ? { ...entry, server: null } : entry)));
    await this.#deleteSecrets(orphans);
  }

  #secretsOf(id: string): Promise<Record<string, string>> {
    const keys = this.#settings.current.servers.find((server) => server.id === id)?.secrets ?? [];
    return readSecrets(this.#secrets, serverSecrets(id), keys);
  }

  #deleteSecrets(entries: RemovedEntry[]): Promise<void> {
    return this.#secrets.delete((name) => entries.some((entry) => name.startsWith(keptSecrets(entry))));
  }

  #save(entries: RemovedEntry[]): void {
    writeJson(this.#path, { version: VERSION, entries });
  }
}

function keptSecrets({ id }: { id: string }): string {
  return `removed-entry/${id}/`;
}
