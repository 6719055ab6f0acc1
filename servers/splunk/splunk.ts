import { z } from 'zod';
import { Failure } from '../kit/failure.ts';
import { HttpClient } from '../kit/http/client.ts';
import { collectPages } from '../kit/http/paging.ts';
import type { Collection } from './collections.ts';
import { type Exported, readExport } from './export.ts';
import type { Settings } from './manifest.ts';

const PAGE_SIZE = 500;
const SEARCH_TIMEOUT_MS = 120_000;
const EXPORT_PATHS = ['services/search/v2/jobs/export', 'services/search/jobs/export'];
const WRONG_PORT =
  "Check that the URL in this server's settings has the management port, usually 8089, and not the web port.";

const ADVICE = {
  BAD_TOKEN:
    "Create one under Settings, Tokens in Splunk, and enter it in this server's settings. An event collector's token will not do.",
  MISSING_SCOPE: "Ask a Splunk administrator to give the token's role the capability that this needs.",
  HTML_REPLY: WRONG_PORT,
  NOT_FOUND: WRONG_PORT,
  REDIRECT_REFUSED: WRONG_PORT,
  UNREACHABLE: `${WRONG_PORT} On Splunk Cloud, an administrator must open it.`,
};
const SEARCH_ADVICE = {
  BAD_REQUEST: 'Correct the search or its times, and call again.',
  TIMEOUT: 'Shorten the time range, or name an index.',
  REPLY_TOO_LARGE: 'Lower count and offset, or keep fewer fields with "| table".',
};

const Entries = z.object({
  entry: z.array(z.object({ name: z.string(), acl: z.unknown().optional(), content: z.looseObject({}).catch({}) })),
  paging: z.object({ total: z.coerce.number() }),
});

export interface Dependencies {
  splunk: Splunk;
}

export interface Window {
  count: number;
  offset: number;
}

export class Splunk {
  readonly #http: HttpClient;

  constructor({ url, token, ...trust }: z.output<typeof Settings>) {
    const credentials = { headers: { authorization: `Bearer ${token}` } };
    this.#http = new HttpClient({
      service: 'Splunk',
      baseUrl: url.replace(/(?<!\/)\/services$/, ''),
      credentials,
      trust,
      advice: ADVICE,
    });
  }

  async page<Item>(
    collection: Collection<Item>,
    window: Window,
    signal: AbortSignal,
  ): Promise<{ items: Item[]; total: number }> {
    const query = { output_mode: 'json', count: window.count, offset: window.offset, ...collection.query };
    const reply = await this.#http.firstFound(collection.paths, { query, signal });
    const { entry, paging } = this.#http.parse(Entries, reply);
    return {
      items: entry.map((each) => collection.read({ ...each.content, name: each.name, acl: each.acl })),
      total: paging.total,
    };
  }

  async all<Item>(collection: Collection<Item>, signal: AbortSignal): Promise<Item[]> {
    const { items, next } = await collectPages(Number.POSITIVE_INFINITY, async (cursor) => {
      const offset = Number(cursor ?? 0);
      const page = await this.page(collection, { count: PAGE_SIZE, offset }, signal);
      const end = offset + page.items.length;
      return { items: page.items, next: page.items.length > 0 && end < page.total ? String(end) : undefined };
    });
    if (next === undefined) return items;
    throw new Failure({
      code: 'TOO_MANY',
      reason: `Splunk has more than ${items.length} of these, which is the most that is read at once.`,
      nextStep: 'Use a token whose role sees fewer apps.',
      retrySafe: true,
    });
  }

  /** Times go in fields of their own, so that they are never part of the search. */
  async export(
    search: string,
    { earliest, latest }: { earliest: string; latest: string },
    signal: AbortSignal,
  ): Promise<Exported> {
    const form = { search, output_mode: 'json', earliest_time: earliest, latest_time: latest, preview: false };
    const request = { form, signal, idempotent: true, timeoutMs: SEARCH_TIMEOUT_MS, advice: SEARCH_ADVICE };
    return readExport(await this.#http.firstFound(EXPORT_PATHS, request), this.#http.failures(request));
  }
}
