import type { Reply } from './reply.ts';

const MOST_PAGES = 50;

export interface Page<Item> {
  items: Item[];
  /** The cursor of the page after this one, if there is one. */
  next: string | undefined;
}

/** Reads pages until it has at least `wanted` items or there are no more. Pages stay whole, so `next` skips nothing. */
export async function collectPages<Item>(
  wanted: number,
  readPage: (cursor: string | undefined) => Promise<Page<Item>>,
): Promise<Page<Item>> {
  const items: Item[] = [];
  const seen = new Set<string | undefined>();
  let next: string | undefined;
  do {
    seen.add(next);
    const page = await readPage(next);
    items.push(...page.items);
    next = seen.has(page.next) ? undefined : page.next;
  } while (next !== undefined && items.length < wanted && seen.size < MOST_PAGES);
  return { items, next };
}

/** The `url` and the parameters of the `Link` header's `rel="next"`. */
export function nextLink({ headers }: Reply): Record<string, string | undefined> | undefined {
  return [...String(headers.link ?? '').matchAll(/<([^<>]*)>([^<]*)/g)]
    .map(([, url, rest = '']): Record<string, string | undefined> => {
      const parameters = [...rest.matchAll(/;\s*(\w+)=(?:"([^"]*)"|([^;,\s]*))/g)];
      return { ...Object.fromEntries(parameters.map(([, key, quoted, bare]) => [key, quoted ?? bare])), url };
    })
    .find(({ rel }) => rel === 'next');
}
