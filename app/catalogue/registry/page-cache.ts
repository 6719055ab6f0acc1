import { z } from 'zod';
import { readDisposable, writeText } from '../../../servers/kit/files/json-file.ts';

const VERSION = 1;
const MOST_PAGES = 100;
const MOST_CHARACTERS = 16_000_000;

const page = z.object({
  url: z.string(),
  fetchedAt: z.iso.datetime(),
  records: z.array(z.unknown()),
  nextCursor: z.string().nullable(),
});
const file = z.object({ version: z.literal(VERSION), pages: z.array(page) });

export type Page = z.output<typeof page>;

/** The registry's latest answers, newest first, kept as they came so that a later Patchbay can read more from them. */
export class PageCache {
  readonly #path: string;
  #pages: Page[] | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  get pages(): Page[] {
    this.#pages ??= readDisposable(this.#path, file)?.pages ?? [];
    return this.#pages;
  }

  add(newest: Page): void {
    let characters = 0;
    this.#pages = [newest, ...this.pages.filter(({ url }) => url !== newest.url)]
      .slice(0, MOST_PAGES)
      .filter((each) => {
        characters += JSON.stringify(each).length;
        return characters <= MOST_CHARACTERS;
      });
    try {
      writeText(this.#path, JSON.stringify({ version: VERSION, pages: this.#pages }));
    } catch {
      // A full disk costs the copy, and must not cost the search.
    }
  }
}
