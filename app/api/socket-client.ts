import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { createTRPCClient, httpBatchStreamLink, type TRPCClient } from '@trpc/client';
import { PLAIN_JSON } from './plain-json.ts';
import type { ApiRouter } from './router.ts';

export type ApiClient = TRPCClient<ApiRouter>;

/** The API from another process. `connect` gives a new connection to the hub's API socket for each request. */
export function socketClient(connect: () => Promise<Socket>): ApiClient {
  return createTRPCClient<ApiRouter>({
    links: [
      httpBatchStreamLink({
        url: 'http://localhost/api',
        methodOverride: 'POST',
        transformer: PLAIN_JSON,
        // A batch can only be cancelled whole.
        maxItems: 1,
        async fetch(url, { method, headers, body, signal } = {}) {
          const socket = await connect();
          const options = {
            method,
            headers: headers as Record<string, string>,
            signal: signal ?? undefined,
            createConnection: () => socket,
          };
          const response = await new Promise<IncomingMessage>((resolve, reject) => {
            request(String(url), options, resolve).on('error', reject).end(body);
          });
          return new Response(ReadableStream.from(wholeLines(response)), { status: response.statusCode });
        },
      }),
    ],
  });
}

/** tRPC splits all that it holds again at each chunk, which takes many seconds for a line of many megabytes. */
async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  for await (const chunk of chunks) {
    held.push(chunk);
    if (!chunk.includes('\n')) continue;
    yield Buffer.concat(held);
    held = [];
  }
  if (held.length > 0) yield Buffer.concat(held);
}
