import { createHash, randomBytes } from 'node:crypto';
import { UserError } from '../errors.ts';
import type { TokenSettings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';

export interface TokenView {
  id: string;
  client: string;
  createdAt: string;
  expiresAt: string | null;
  expired: boolean;
  callsPerMinute: number | null;
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Tokens for clients that come in over HTTP. Only their hashes are kept. */
export class Tokens {
  readonly #settings: SettingsStore;

  constructor(settings: SettingsStore) {
    this.#settings = settings;
  }

  /** The token itself is returned this once. A client may have several. */
  create(
    client: string,
    { expiresInSeconds, callsPerMinute }: { expiresInSeconds?: number; callsPerMinute?: number },
  ): TokenView & { token: string } {
    const token = `pb_${randomBytes(32).toString('base64url')}`;
    const saved: TokenSettings = {
      id: randomBytes(4).toString('hex'),
      client,
      sha256: sha256(token),
      createdAt: new Date().toISOString(),
      expiresAt: expiresInSeconds === undefined ? null : inSeconds(expiresInSeconds),
      callsPerMinute,
    };
    this.#settings.update(({ tokens }) => tokens.push(saved));
    return { ...toView(saved), token };
  }

  list(): TokenView[] {
    return this.#settings.current.tokens.map(toView);
  }

  /** The live token behind an Authorization header. The word "Bearer" may be left out. */
  verify(authorization: string | undefined): TokenSettings | undefined {
    const hash = sha256(authorization?.replace(/^Bearer +/i, '') ?? '');
    return this.#settings.current.tokens.find((token) => token.sha256 === hash && !hasExpired(token));
  }

  isLive(id: string): boolean {
    return this.#settings.current.tokens.some((token) => token.id === id && !hasExpired(token));
  }

  /** `name` is a token's id, or a client's name for all of its tokens. */
  expire(name: string, seconds: number): TokenView[] {
    const ids = this.#idsOf(name);
    this.#settings.update(({ tokens }) => {
      for (const token of tokens) if (ids.includes(token.id)) token.expiresAt = inSeconds(seconds);
    });
    return this.list().filter(({ id }) => ids.includes(id));
  }

  revoke(name: string): TokenView[] {
    const ids = this.#idsOf(name);
    const revoked = this.list().filter(({ id }) => ids.includes(id));
    this.#settings.update((draft) =>
      Object.assign(draft, { tokens: draft.tokens.filter(({ id }) => !ids.includes(id)) }),
    );
    return revoked;
  }

  #idsOf(name: string): string[] {
    const ids = this.#settings.current.tokens
      .filter(({ id, client }) => id === name || client === name)
      .map(({ id }) => id);
    if (ids.length === 0)
      throw new UserError('UNKNOWN_TOKEN', `No token has the client name or id "${name}".`, 'See "patchbay tokens".');
    return ids;
  }
}

function inSeconds(seconds: number): string {
  return new Date(Date.now() + seconds * 1000).toISOString();
}

function hasExpired({ expiresAt }: TokenSettings): boolean {
  return expiresAt !== null && Date.parse(expiresAt) <= Date.now();
}

function toView(token: TokenSettings): TokenView {
  const { id, client, createdAt, expiresAt, callsPerMinute = null } = token;
  return { id, client, createdAt, expiresAt, expired: hasExpired(token), callsPerMinute };
}
