import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { ifValid } from '../foreign-form.ts';
import { askRegistry } from './http.ts';
import { type Page, PageCache } from './page-cache.ts';
import { isDeleted, type RegistryEntry, readRecord } from './server-json.ts';

const OFFICIAL = 'https://registry.modelcontextprotocol.io';
const PAGE_SIZE = 30;
/** The registry asks to be read no more often than this. */
const FRESH_MS = 3600_000;

const listAnswer = z.object({
  servers: z.array(z.unknown()).nullable(),
  metadata: ifValid(z.object({ nextCursor: ifValid(z.string()) })),
});

export interface SearchResult {
  entries: RegistryEntry[];
  /** How many records could not be read. */
  unreadable: number;
  nextCursor: string | null;
  fetchedAt: string;
  isCached: boolean;
  /** Why the registry could not be asked, when saved results stand in for it. */
  offline: string | null;
}

/** The MCP Registry. It is asked only when a person searches it, or names an entry that no search has brought. */
export class Registry {
  readonly #cache: PageCache;
  readonly #setting: () => string | undefined;

  constructor(cachePath: string, setting: () => string | undefined) {
    this.#cache = new PageCache(cachePath);
    this.#setting = setting;
  }

  get address(): URL {
    return new URL(`${(this.#setting() ?? OFFICIAL).replace(/\/+$/, '')}/v0.1/servers`);
  }

  async search(text: string, { cursor, refresh }: { cursor?: string; refresh?: boolean } = {}): Promise<SearchResult> {
    const search = text.trim().toLowerCase();
    const url = this.address;
    const query = { limit: String(PAGE_SIZE), version: 'latest', search, cursor };
    for (const [key, value] of Object.entries(query)) if (value) url.searchParams.set(key, value);
    const saved = this.#cache.pages.find((page) => page.url === url.href);
    if (saved && isFresh(saved) && !refresh) return resultOf(saved, true);
    try {
      const answer = listAnswer.safeParse(await askRegistry(url).catch(notAList(url))).data ?? notAList(url)();
      const next = answer.metadata?.nextCursor;
      return resultOf(this.#save(url, answer.servers ?? [], next && next !== cursor ? next : null), false);
    } catch (error) {
      if (!(error instanceof UserError) || error.code === 'REGISTRY_REFUSED') throw error;
      const standIn = saved ?? (cursor ? undefined : this.#searchSaved(search));
      if (!standIn) throw error;
      return { ...resultOf(standIn, true), offline: error.reason };
    }
  }

  /** A version never changes, so a saved one is as good as a new one. Without `version`, the latest. */
  async entry(name: string, version?: string): Promise<RegistryEntry> {
    const saved = this.#saved().find(
      ({ entry, page }) => entry.name === name && (version ? entry.version === version : /[=/]latest\b/.test(page.url)),
    );
    const url = new URL(
      `${this.address}/${encodeURIComponent(name)}/versions/${encodeURIComponent(version ?? 'latest')}`,
    );
    let record = saved?.record;
    if (!saved || (!version && !isFresh(saved.page))) {
      try {
        [record] = this.#save(url, [await askRegistry(url)], null).records;
      } catch (error) {
        if (!saved || (error instanceof UserError && error.code === 'REGISTRY_NOT_FOUND')) throw error;
      }
    }
    if (isDeleted(record)) {
      throw new UserError(
        'ENTRY_DELETED',
        `${name} was removed from the registry.`,
        'It may be harmful. Choose another.',
      );
    }
    const entry = readRecord(record);
    if (entry?.name === name) return entry;
    throw new UserError('BAD_ENTRY', `The registry's entry for ${name} cannot be read.`, 'Tell its publisher.');
  }

  #save(url: URL, records: unknown[], nextCursor: string | null): Page {
    const page = { url: url.href, fetchedAt: new Date().toISOString(), records, nextCursor };
    this.#cache.add(page);
    return page;
  }

  /** Every saved record from this registry, newest first. */
  #saved(): { page: Page; record: unknown; entry: RegistryEntry }[] {
    const { href } = this.address;
    return this.#cache.pages
      .filter(({ url }) => url.startsWith(href))
      .flatMap((page) =>
        page.records.flatMap((record) => {
          const entry = readRecord(record);
          return entry ? [{ page, record, entry }] : [];
        }),
      );
  }

  #searchSaved(search: string): Page | undefined {
    const found = this.#saved().filter(({ entry }) =>
      `${entry.name} ${entry.title} ${entry.description}`.toLowerCase().includes(search),
    );
    const newest = [...Map.groupBy(found, ({ entry }) => entry.name).values()].flatMap(([first]) => first ?? []);
    const oldest = newest.at(-1);
    return oldest && { ...oldest.page, records: newest.map(({ record }) => record), nextCursor: null };
  }
}

/** To a search, "not found" means that the address is not a registry's. */
function notAList(url: URL): (error?: unknown) => never {
  return (error) => {
    if (error && !(error instanceof UserError && error.code === 'REGISTRY_NOT_FOUND')) throw error;
    const reason = `The registry at ${url.host} did not answer with a list of servers.`;
    throw new UserError('REGISTRY_GARBLED', reason, 'Check the setting "registryUrl", or update Patchbay.');
  };
}

function isFresh({ fetchedAt }: Page): boolean {
  return Math.abs(Date.now() - Date.parse(fetchedAt)) < FRESH_MS;
}

function resultOf({ records, nextCursor, fetchedAt }: Page, isCached: boolean): SearchResult {
  const listed = records.filter((record) => !isDeleted(record));
  const entries = listed.flatMap((record) => readRecord(record) ?? []);
  return { entries, unreadable: listed.length - entries.length, nextCursor, fetchedAt, isCached, offline: null };
}
