import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { messageOf, systemCode } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { tooLarge } from '../../protocol/parse-message.ts';
import { ServerFailure } from '../server-failure.ts';

const MOST_REDIRECTS = 5;
const NETWORK_CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'that host name is not known',
  EAI_AGAIN: 'its host name could not be looked up',
  ETIMEDOUT: 'it did not answer',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'this computer is offline',
};

/** The bearer token of a server that a person signs in to. */
export interface Credentials {
  token(): Promise<string | undefined>;
  /** Returns if a new token is worth a second try. Otherwise throws a failure that asks for a sign-in. */
  refused(token: string | undefined, challenge: string, isLastTry: boolean): Promise<void>;
}

export interface Remote {
  server: string;
  url: URL;
  headers: Record<string, string>;
  /** Absent when the person gave an Authorization header of their own. */
  credentials?: Credentials;
}

export interface Exchange {
  method: 'GET' | 'POST' | 'DELETE';
  url?: URL;
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
}

/** The server answered with a status that is no MCP message. */
export class HttpFailure extends ServerFailure {
  readonly status: number;

  constructor({ server, url }: Remote, response: IncomingMessage) {
    const status = response.statusCode ?? 0;
    const answer = `Server "${server}" answered HTTP ${status} ${response.statusMessage ?? ''}`.trim();
    if (status === 401 || status === 403) {
      super('NOT_AUTHORIZED', `${answer}.`, 'Edit the server and check its token.', 'edit');
    } else if (status === 429 || status >= 500) {
      super('HTTP_ERROR', `${answer}.`, 'Try again later.', 'restart');
    } else {
      const type = response.headers['content-type']?.split(';')[0];
      const reason = `${answer}${type ? ` (${type})` : ''} from ${url.host}, which is not an MCP reply.`;
      super('NOT_MCP', reason, 'Edit the server and check its URL, which often ends in /mcp or /sse.', 'edit');
    }
    this.status = status;
  }
}

/** One HTTP request with the server's headers and token. A refusal did not run, so it is tried once more. */
export async function exchange(remote: Remote, request: Exchange, isLastTry = false): Promise<IncomingMessage> {
  const token = await remote.credentials?.token();
  const headers = { ...remote.headers, ...(token && { authorization: `Bearer ${token}` }), ...request.headers };
  const response = await followRedirects(remote, { ...request, headers });
  const challenge = response.headers['www-authenticate'] ?? '';
  const refused =
    response.statusCode === 401 || (response.statusCode === 403 && challenge.includes('insufficient_scope'));
  if (!refused || !remote.credentials) return response;
  response.resume();
  await remote.credentials.refused(token, challenge, isLastTry);
  return exchange(remote, request, true);
}

/** Only within the server's own origin, so that its secrets go nowhere else. */
async function followRedirects(remote: Remote, request: Exchange): Promise<IncomingMessage> {
  let url = request.url ?? remote.url;
  for (let redirects = 0; ; redirects++) {
    const response = await send(remote, url, request);
    const { location } = response.headers;
    if (!location || ![301, 302, 307, 308].includes(response.statusCode ?? 0)) return response;
    response.resume();
    url = new URL(location, url);
    if (url.origin !== remote.url.origin || redirects === MOST_REDIRECTS) {
      const reason = `Server "${remote.server}" redirects to ${url.origin}${url.pathname}.`;
      throw new ServerFailure('REDIRECTED', reason, 'If you trust that address, edit the server to use it.', 'edit');
    }
  }
}

function send(remote: Remote, url: URL, { method, headers, body, signal }: Exchange): Promise<IncomingMessage> {
  // Not fetch, which ends a response that is quiet for five minutes.
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, { method, headers, signal }, resolve);
    request.on('error', (error) => reject(signal.aborted ? signal.reason : networkFailure(remote, error)));
    request.end(body);
  });
}

export function networkFailure({ server, url }: Remote, error: unknown): ServerFailure {
  const code = systemCode(error) ?? '';
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    return new ServerFailure(
      'CONNECTION_LOST',
      `The connection to server "${server}" was lost.`,
      'Check that it is running.',
      'restart',
    );
  }
  const reason = `Server "${server}" cannot be reached at ${url.host}: ${NETWORK_CAUSES[code] ?? messageOf(error)}.`;
  return new ServerFailure('UNREACHABLE', reason, 'Check that it is running and that its URL is right.', 'restart');
}

export function hasType(response: IncomingMessage, type: string): boolean {
  return response.headers['content-type']?.toLowerCase().startsWith(type) ?? false;
}

/** Where an event stream left off, so that it can be taken up again. */
export interface StreamPosition {
  lastEventId?: string;
  retryMs?: number;
}

/** Reads server-sent events until the stream ends or breaks. Rejects only for an event past the size limit. */
export function readEvents(
  response: IncomingMessage,
  onEvent: (event: EventSourceMessage) => void,
  position: StreamPosition = {},
): Promise<void> {
  return new Promise((resolve, reject) => {
    const parser = createParser({
      maxBufferSize: LIMITS.messageBytes,
      onEvent,
      onId: (id) => Object.assign(position, { lastEventId: id }),
      onRetry: (retryMs) => Object.assign(position, { retryMs }),
      onError(error) {
        if (error.type !== 'max-buffer-size-exceeded') return;
        reject(tooLarge());
        response.destroy();
      },
    });
    response.setEncoding('utf8');
    response.on('data', (text: string) => response.destroyed || parser.feed(text));
    response.on('error', () => resolve());
    response.on('close', resolve);
  });
}
