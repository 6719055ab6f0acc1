import { z } from 'zod';
import type { Window } from './splunk.ts';

/** To Splunk a count of 0 means everything, so it is not allowed. */
export function windowInput(
  usual: number,
  most: number,
): { count: z.ZodDefault<z.ZodInt>; offset: z.ZodDefault<z.ZodInt> } {
  return {
    count: z.int().min(1).max(most).default(usual).describe('How many to give.'),
    offset: z.int().min(0).max(50_000).default(0).describe("How many to skip: the last page's next_offset."),
  };
}

export const Paging = z.object({
  count: z.int().describe('How many are on this page.'),
  offset: z.int(),
  total: z.int(),
  next_offset: z.int().nullable().describe('Null on the last page.'),
});

export function pagingOf(page: unknown[], { offset }: Window, total: number): z.output<typeof Paging> {
  const end = offset + page.length;
  return { count: page.length, offset, total, next_offset: page.length > 0 && end < total ? end : null };
}

export function slice<Item>(items: Item[], { count, offset }: Window): Item[] {
  return items.slice(offset, offset + count);
}
