import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { TokenSettings } from '../../settings/schema.ts';
import type { Gateway } from '../gateway.ts';
import type { Session } from '../session.ts';
import { HttpRefusal, writeEvent } from './responses.ts';

const IDLE_MS = 30 * 60_000;
const MOST_PER_TOKEN = 100;

/** Who is at which endpoint. */
export interface Visit {
  token: TokenSettings;
  only: string | undefined;
}

export interface HttpSession {
  id: string;
  session: Session;
  /** Carries what belongs to no request. */
  stream: ServerResponse | undefined;
  expiry: NodeJS.Timeout;
}

/** Sessions of handshake clients over HTTP. Clients vanish without a word, so these expire and are bounded. */
export class HttpSessions {
  readonly #gateway: Gateway;
  /** The longest unused first. */
  readonly #sessions = new Map<string, HttpSession>();

  constructor(gateway: Gateway) {
    this.#gateway = gateway;
  }

  open({ token, only }: Visit): HttpSession {
    const own = [...this.#sessions.values()].filter(({ session }) => session.options.token?.id === token.id);
    if (own.length >= MOST_PER_TOKEN) {
      const unused = own.find(isUnused);
      if (!unused) throw new HttpRefusal(429, `This token is at the limit of ${MOST_PER_TOKEN} open sessions.`);
      this.close(unused);
    }
    const id = randomUUID();
    const entry: HttpSession = {
      id,
      stream: undefined,
      expiry: setTimeout(() => (isUnused(entry) ? this.close(entry) : entry.expiry.refresh()), IDLE_MS).unref(),
      session: this.#gateway.open({
        id,
        client: token.client,
        token,
        only,
        send: (message) => {
          if (!entry.stream) return;
          const text = JSON.stringify(message);
          this.#gateway.traffic.record('client', token.client, 'out', text);
          writeEvent(entry.stream, text);
        },
      }),
    };
    this.#sessions.set(id, entry);
    return entry;
  }

  /** A session is only there for the token and the endpoint that opened it. */
  get(id: unknown, { token, only }: Visit): HttpSession {
    if (typeof id !== 'string') throw new HttpRefusal(400, 'The session id is missing. Send "initialize" first.');
    const entry = this.#sessions.get(id);
    if (!entry || entry.session.options.token?.id !== token.id || entry.session.options.only !== only) {
      throw new HttpRefusal(404, 'That session has ended. Send "initialize" to start another.');
    }
    this.#sessions.delete(id);
    this.#sessions.set(id, entry);
    entry.expiry.refresh();
    return entry;
  }

  close(entry: HttpSession): void {
    this.#sessions.delete(entry.id);
    clearTimeout(entry.expiry);
    entry.stream?.end();
    this.#gateway.close(entry.session);
  }

  closeWhere(isDone: (token: TokenSettings) => boolean): void {
    for (const entry of this.#sessions.values())
      if (isDone(entry.session.options.token as TokenSettings)) this.close(entry);
  }
}

function isUnused({ stream, session }: HttpSession): boolean {
  return !stream && !session.isBusy;
}
