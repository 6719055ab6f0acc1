import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Received {
  method: string;
  /** As it was sent, still percent-encoded. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: string;
}

export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  json?: unknown;
  body?: string | Uint8Array;
}

/** One that returns nothing has taken over the `response`, to stall or break it. */
export type Handler = (request: Received, response: ServerResponse) => Answer | undefined;

export interface Double extends AsyncDisposable {
  url: string;
  requests: Received[];
  /** Answers the next requests with these, ahead of the handler. */
  queue(...answers: (Answer | Handler)[]): void;
  /** Forgets the requests, and what is still queued. */
  reset(): void;
  close(): Promise<void>;
}

/** The ways in which any service fails, by the code that each should give. */
export const FAULTS = {
  EMPTY_REPLY: { body: '' },
  NO_CONTENT: { status: 204 },
  HTML_REPLY: {
    status: 502,
    headers: { 'content-type': 'text/html' },
    body: '<html><title>Bad Gateway</title></html>',
  },
  BAD_TOKEN: { status: 401, json: { detail: 'Invalid token' } },
  MISSING_SCOPE: { status: 403, json: { detail: 'You may not do that' } },
  RATE_LIMITED: { status: 429, headers: { 'retry-after': '3600' } },
  SERVICE_ERROR: { status: 500, json: { error: 'Out of order' } },
} satisfies Record<string, Answer>;

/** Makes a call once under each fault, and gives the code that its refusal began with, by the fault's own. */
export async function codesUnderFaults(
  double: Double,
  refusal: () => Promise<string>,
): Promise<Record<string, string>> {
  const codes: Record<string, string> = {};
  for (const [code, answer] of Object.entries(FAULTS)) {
    double.queue(answer);
    codes[code] = await refusal().then(
      (text) => text.split(':')[0] ?? '',
      () => 'no refusal',
    );
  }
  return codes;
}

export const OWN_CODES = Object.fromEntries(Object.keys(FAULTS).map((code) => [code, code]));

/** A stand-in for a web service, on loopback. */
export async function startDouble(handler: Handler, tls?: { key: string; cert: string }): Promise<Double> {
  const requests: Received[] = [];
  const queued: (Answer | Handler)[] = [];
  const listener = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const [path = '', search] = (request.url ?? '').split(/\?(.*)/);
    const { method = '', headers } = request;
    const received = { method, path, query: new URLSearchParams(search), headers, body: await text(request) };
    requests.push(received);
    const next = queued.shift() ?? handler;
    const answer = typeof next === 'function' ? next(received, response) : next;
    if (!answer) return;
    const type = 'json' in answer && { 'content-type': 'application/json' };
    response.writeHead(answer.status ?? 200, { ...type, ...answer.headers });
    response.end(answer.body ?? JSON.stringify(answer.json));
  };
  const server = tls ? createSecureServer(tls, listener) : createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    queue: (...answers) => void queued.push(...answers),
    reset() {
      requests.length = 0;
      queued.length = 0;
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
