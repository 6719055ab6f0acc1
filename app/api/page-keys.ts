import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { readDisposable, writeJson } from '../../servers/kit/files/json-file.ts';
import { messageOf } from '../errors.ts';
import { sha256 } from '../gateway/tokens.ts';
import { log } from '../log.ts';
import type { SettingsStore } from '../settings/settings-store.ts';

const LINK_MS = 5 * 60_000;
const KEY_MS = 30 * 24 * 3600_000;
const MOST_KEYS = 50;

const fileSchema = z.object({
  version: z.literal(1),
  keys: z.array(z.object({ sha256: z.string(), port: z.int().optional(), expiresAt: z.number() })),
});
type Key = z.output<typeof fileSchema>['keys'][number];

/** Signs pages in. A link's code works once; the key that it buys outlasts a restart, so that a page recovers. */
export class PageKeys {
  readonly #path: string;
  readonly #settings: SettingsStore;
  readonly #codes = new Map<string, number>();
  #keys: Key[];

  constructor(path: string, settings: SettingsStore) {
    this.#path = path;
    this.#settings = settings;
    this.#keys = readDisposable(path, fileSchema)?.keys ?? [];
  }

  createCode(): string {
    const code = randomBytes(24).toString('base64url');
    this.#codes.set(sha256(code), Date.now() + LINK_MS);
    return code;
  }

  /** Gives undefined for a code that is unknown, used or expired. */
  redeem(code: string): string | undefined {
    const expiresAt = this.#codes.get(sha256(code)) ?? 0;
    this.#codes.delete(sha256(code));
    if (expiresAt < Date.now()) return undefined;
    const key = randomBytes(32).toString('base64url');
    const fresh = { sha256: sha256(key), port: this.#settings.current.port, expiresAt: Date.now() + KEY_MS };
    this.#keys = [...this.#keys.filter((each) => this.#isLive(each)), fresh].slice(-MOST_KEYS);
    try {
      writeJson(this.#path, { version: 1, keys: this.#keys });
    } catch (error) {
      // The window is where a full disk is explained, so it must still open.
      log.warn(messageOf(error));
    }
    return key;
  }

  verify(key: string | undefined): boolean {
    const hash = sha256(key ?? '');
    return this.#keys.some((each) => each.sha256 === hash && this.#isLive(each));
  }

  /** Once another program has taken the port, pages may have sent their keys to it. */
  #isLive({ port, expiresAt }: Key): boolean {
    return port === this.#settings.current.port && expiresAt > Date.now();
  }
}
