import { setTimeout as delay } from 'node:timers/promises';
import type { z } from 'zod';
import { describeIssues, Failure } from '../failure.ts';
import { askedWaitMs } from './back-off.ts';
import { exchange, type Hop } from './exchange.ts';
import { type Advice, Failures, HttpFailure } from './failures.ts';
import { isHtml, parseJson, type Reply, textOf } from './reply.ts';
import { encodeQuery, type HttpRequest } from './request.ts';
import { type Credentials, spellingsOf } from './secrets.ts';
import type { Trust } from './settings.ts';
import { describeCertificate, isCertificateError, tlsOptions } from './trust.ts';

const TIMEOUT_MS = 30_000;
const MAX_BYTES = 16 * 2 ** 20;
const RETRIES = 3;
const LONGEST_WAIT_MS = 10_000;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const PLAIN_HEADERS = { accept: 'application/json', 'user-agent': 'Patchbay (MCP server)' };

export interface HttpOptions {
  /** Begins each failure's sentence, such as "Sentry". */
  service: string;
  baseUrl: string;
  /** Sent to the origin of `baseUrl` and no other, and masked in failures. */
  credentials?: Credentials;
  trust?: Trust;
  advice?: Advice;
  /** Lets a GET follow a redirect to another origin, with no credentials and none of its own headers. */
  followElsewhere?: boolean;
  /** How often a 429 is tried again. */
  retries?: number;
  wait?(ms: number, signal?: AbortSignal): Promise<unknown>;
}

/** Talks to one service. Whatever goes wrong is an `HttpFailure`, except that a cancelled request throws its reason. */
export class HttpClient {
  readonly #options: HttpOptions;
  readonly #base: URL;

  constructor(options: HttpOptions) {
    this.#options = options;
    this.#base = new URL(options.baseUrl);
  }

  /** Resolves for any 2xx status, whatever the body. */
  async send(request: HttpRequest): Promise<Reply> {
    const { retries = RETRIES, wait = (ms, signal) => delay(ms, undefined, { signal }) } = this.#options;
    const failures = this.failures(request);
    for (let attempt = 0; ; attempt++) {
      const reply = await this.#follow(request, failures);
      if (reply.status === 429) {
        const asked = askedWaitMs(reply, Date.now());
        if (attempt >= retries || (asked ?? 0) > LONGEST_WAIT_MS) {
          const until = asked ? ` for another ${Math.ceil(asked / 1000)} s` : '';
          throw failures.ofReply('RATE_LIMITED', `is limiting the rate of requests${until}`, reply);
        }
        await wait(Math.max(asked ?? 0, 250 * 2 ** attempt), request.signal);
        continue;
      }
      if (reply.status >= 300) throw failures.ofStatus(reply);
      if (!reply.truncated || request.truncate) return reply;
      throw failures.of('REPLY_TOO_LARGE', `sent more than the limit of ${reply.bytes.length} bytes.`);
    }
  }

  /** Tries each path in turn, until one does not answer 404. */
  async firstFound([path = '', ...others]: string[], request: Omit<HttpRequest, 'path'>): Promise<Reply> {
    try {
      return await this.send({ ...request, path });
    } catch (error) {
      if (others.length > 0 && error instanceof HttpFailure && error.status === 404)
        return this.firstFound(others, request);
      throw error;
    }
  }

  async json<Schema extends z.ZodType>(schema: Schema, request: HttpRequest): Promise<z.output<Schema>> {
    return this.parse(schema, await this.send(request), request);
  }

  /** Reads a reply as JSON of the given shape, whatever its content type says. */
  parse<Schema extends z.ZodType>(schema: Schema, reply: Reply, request: Partial<HttpRequest> = {}): z.output<Schema> {
    const failures = this.failures(request);
    const { status } = reply;
    const text = textOf(reply);
    if (status === 204) throw failures.of('NO_CONTENT', 'has no data for this (HTTP 204).', { status });
    if (!text.trim()) throw failures.of('EMPTY_REPLY', `sent an empty reply (HTTP ${status}).`, { status });
    if (isHtml(reply)) throw failures.ofPage(reply);
    let json: unknown;
    try {
      json = parseJson(text);
    } catch {
      throw failures.ofReply('BAD_REPLY', 'sent something that is not JSON', reply);
    }
    const parsed = schema.safeParse(json);
    if (parsed.success) return parsed.data;
    const problems = describeIssues(parsed.error).slice(0, 300);
    throw failures.of('BAD_REPLY', `sent data of an unexpected shape: ${problems}.`, { status });
  }

  /** For a caller that reads a reply itself, and words what is wrong with it in the same way. */
  failures(request: Partial<HttpRequest>): Failures {
    const { service, credentials, advice } = this.#options;
    return new Failures({
      service,
      advice: { ...advice, ...request.advice },
      secrets: spellingsOf(credentials),
      idempotent: request.idempotent ?? !['POST', 'PATCH'].includes(methodOf(request)),
    });
  }

  async #follow(request: HttpRequest, failures: Failures): Promise<Reply> {
    const { timeoutMs = TIMEOUT_MS, maxBytes = MAX_BYTES } = request;
    const timeout = AbortSignal.timeout(timeoutMs);
    const signal = AbortSignal.any([timeout, ...(request.signal ? [request.signal] : [])]);
    let hop = this.#firstHop(request);
    // Once a redirect has left, another site chooses the address, so coming back brings no credentials.
    let isHome = true;
    try {
      for (let redirects = 0; ; redirects++) {
        const trust = hop.url.origin === this.#base.origin ? this.#options.trust : undefined;
        const tls = await tlsOptions(hop.url, trust ?? {}, signal, failures);
        const reply = await exchange(isHome ? this.#withCredentials(hop) : hop, { ...tls, signal }, maxBytes);
        if (!REDIRECTS.includes(reply.status) || !reply.headers.location) {
          if (isHome || ![401, 403].includes(reply.status)) return reply;
          throw failures.of(
            'REDIRECT_REFUSED',
            `redirected to ${hop.url.origin}, which was sent no credentials and wants some.`,
          );
        }
        if (redirects === MOST_REDIRECTS)
          throw failures.of('REDIRECT_REFUSED', `redirected more than ${MOST_REDIRECTS} times.`);
        hop = this.#redirected(hop, reply, failures);
        isHome &&= hop.url.origin === this.#base.origin;
      }
    } catch (error) {
      request.signal?.throwIfAborted();
      if (error instanceof Failure) throw error;
      if (timeout.aborted) throw failures.of('TIMEOUT', `did not finish answering within ${timeoutMs / 1000} s.`);
      throw await connectionFailure(error as NodeJS.ErrnoException, hop.url, signal, failures);
    }
  }

  #firstHop(request: HttpRequest): Hop {
    const { path, query = {}, form, body } = request;
    const root = `${this.#base.origin}${this.#base.pathname.replace(/\/$/, '')}`;
    const url = new URL(path === '' ? this.#base : `${root}/${path.replace(/^\//, '')}`);
    url.search = [url.search.slice(1), encodeQuery(query)].filter(Boolean).join('&');
    const type = form && { 'content-type': 'application/x-www-form-urlencoded' };
    const headers = { ...PLAIN_HEADERS, ...type, ...lowerCased(request.headers) };
    return { url, method: methodOf(request), headers, body: form ? encodeQuery(form) : body };
  }

  #withCredentials(hop: Hop): Hop {
    const { headers, query = {} } = this.#options.credentials ?? {};
    const url = new URL(hop.url);
    for (const key of Object.keys(query)) if (url.searchParams.has(key)) url.searchParams.delete(key);
    url.search = [url.search.slice(1), encodeQuery(query)].filter(Boolean).join('&');
    return { ...hop, url, headers: { ...hop.headers, ...lowerCased(headers) } };
  }

  #redirected(hop: Hop, { status, headers }: Reply, failures: Failures): Hop {
    const url = URL.parse(headers.location ?? '', hop.url.href);
    if (!url || !/^https?:$/.test(url.protocol)) throw failures.of('REDIRECT_REFUSED', 'redirected to no web address.');
    const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
    const { 'content-type': _type, ...withoutType } = hop.headers;
    const next = becomesGet ? { url, method: 'GET', headers: withoutType, body: undefined } : { ...hop, url };
    if (url.origin === hop.url.origin) return next;
    const isDowngrade = hop.url.protocol === 'https:' && url.protocol === 'http:';
    if (!this.#options.followElsewhere || isDowngrade || !['GET', 'HEAD'].includes(next.method)) {
      throw failures.of('REDIRECT_REFUSED', `redirected to ${url.origin}, which is not its configured address.`, {
        status,
      });
    }
    // A redirect often repeats the query, with the key that is in it.
    for (const [key, value] of Object.entries(this.#options.credentials?.query ?? {}))
      if (url.searchParams.has(key, value)) url.searchParams.delete(key);
    return { ...next, body: undefined, headers: { ...PLAIN_HEADERS, accept: hop.headers.accept ?? '*/*' } };
  }
}

function methodOf({ method, form, body }: Partial<HttpRequest>): string {
  return method?.toUpperCase() ?? (form || body !== undefined ? 'POST' : 'GET');
}

function lowerCased(headers: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

async function connectionFailure(
  { code = 'no cause given', message }: NodeJS.ErrnoException,
  url: URL,
  signal: AbortSignal,
  failures: Failures,
): Promise<Failure> {
  const unsent = { hadNoEffect: true };
  if (isCertificateError(code)) {
    const certificate = await describeCertificate(url, signal).catch(() => '');
    const problem = code.endsWith('ALTNAME_INVALID')
      ? 'for another name, which certificate_name can allow'
      : 'that is not trusted';
    return failures.of(
      'CERTIFICATE_UNTRUSTED',
      `has a certificate ${problem} (${code}). ${certificate}`.trim(),
      unsent,
    );
  }
  if (code === 'ERR_INVALID_CHAR' || code === 'ERR_INVALID_HTTP_TOKEN')
    return failures.of(
      'BAD_REQUEST',
      `was not asked, because a header must be one line of plain text: ${message}.`,
      unsent,
    );
  if (code === 'EPROTO' || code.startsWith('ERR_SSL'))
    return failures.of('UNREACHABLE', `does not speak https at ${url.origin} (${code}).`, unsent);
  if (['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH'].includes(code))
    return failures.of('UNREACHABLE', `could not be reached at ${url.origin} (${code}).`, unsent);
  return failures.of('UNREACHABLE', `broke off the connection at ${url.origin} (${code}).`);
}
