import { z } from 'zod';
import { messageOf } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { ErrorCode, isObject, type JsonObject, RpcError } from '../protocol/messages.ts';
import { excerpt } from '../secrets/excerpt.ts';
import type { Connection } from './connection.ts';

const PAGE_TIMEOUT_MS = 30_000;
const MOST_PAGES = 10_000;

const definitions = z.array(z.custom<JsonObject>(isObject));
const object = z.custom<JsonObject>(isObject);

/** What a server offers, as it gave it. Saved, so that listing starts nothing. */
export const listingSchema = z.object({
  version: z.literal(1),
  /** Tells whether this was listed by the server as it is set up now. */
  fingerprint: z.string(),
  /** Null for a server that was tried and has not answered yet. */
  greeting: z
    .object({
      preferredEra: z.enum(['handshake', 'stateless']),
      revision: z.string(),
      info: object,
      capabilities: object,
      instructions: z.string().optional(),
    })
    .nullable(),
  tools: definitions,
  prompts: definitions,
  resources: definitions,
  resourceTemplates: definitions,
  /** Lists that could not be read to their end. */
  warnings: z.array(z.string()),
});
export type Listing = z.output<typeof listingSchema>;

const LISTS = [
  { field: 'tools', method: 'tools/list', capability: 'tools', key: 'name' },
  { field: 'prompts', method: 'prompts/list', capability: 'prompts', key: 'name' },
  { field: 'resources', method: 'resources/list', capability: 'resources', key: 'uri' },
  { field: 'resourceTemplates', method: 'resources/templates/list', capability: 'resources', key: 'uriTemplate' },
] as const;

export function emptyListing(fingerprint: string): Listing {
  return {
    version: 1,
    fingerprint,
    greeting: null,
    tools: [],
    prompts: [],
    resources: [],
    resourceTemplates: [],
    warnings: [],
  };
}

/** `listing` with what `other` adds to it or describes differently. */
export function withAdditions(listing: Listing, other: Listing): Listing {
  const lists = LISTS.map(({ field, key }) => {
    const items = new Map([...listing[field], ...other[field]].map((item) => [item[key], item]));
    return [field, [...items.values()].slice(0, LIMITS.toolsPerServer)];
  });
  return { ...listing, ...Object.fromEntries(lists) };
}

/** Reads every page of every list. A list that the server refuses keeps what `previous` had. */
export async function readListing(connection: Connection, previous: Listing): Promise<Listing> {
  const { era: _thisTime, ...greeting } = connection.greeting;
  const listing: Listing = { ...emptyListing(previous.fingerprint), greeting };
  const warnings = await Promise.all(
    LISTS.map(async (list) => {
      // Many servers have tools and forget to say so.
      if (!greeting.capabilities[list.capability] && list.field !== 'tools') return undefined;
      try {
        const { items, warning } = await readList(connection, list);
        listing[list.field] = items;
        return warning;
      } catch (error) {
        if (error instanceof RpcError && error.code === ErrorCode.methodNotFound) return undefined;
        // Without its tools a server has not been listed at all. Its other lists are no reason to hold them back.
        if (!(error instanceof RpcError) && list.field === 'tools') throw error;
        listing[list.field] = previous[list.field];
        return `${list.method} failed: ${excerpt(messageOf(error), 300)}`;
      }
    }),
  );
  return { ...listing, warnings: warnings.filter((warning) => warning !== undefined) };
}

async function readList(
  connection: Connection,
  { field, method, key }: (typeof LISTS)[number],
): Promise<{ items: JsonObject[]; warning?: string }> {
  const found = new Map<string, JsonObject>();
  const cursors = new Set<unknown>();
  const finish = (warning?: string): { items: JsonObject[]; warning?: string } => ({
    items: [...found.values()],
    warning,
  });
  let cursor: unknown;
  do {
    if (cursors.has(cursor)) return finish(`${method} repeats a cursor, so the list may be incomplete.`);
    if (cursors.add(cursor).size > MOST_PAGES)
      return finish(`${method} has over ${MOST_PAGES} pages. The rest were not read.`);
    const page = await connection.request(method, cursor ? { cursor } : {}, { timeoutMs: PAGE_TIMEOUT_MS });
    for (const item of Array.isArray(page[field]) ? page[field] : []) {
      if (!isObject(item) || typeof item[key] !== 'string' || found.has(item[key])) continue;
      if (found.size === LIMITS.toolsPerServer) {
        return finish(
          `${method} is past the limit of ${LIMITS.toolsPerServer.toLocaleString('en')} a server. The rest were left out.`,
        );
      }
      found.set(item[key], item);
    }
    cursor = page.nextCursor;
  } while (cursor);
  return finish();
}
