import { once } from 'node:events';
import { type IncomingMessage, request as requestHttp } from 'node:http';
import { type RequestOptions, request as requestHttps } from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';
import type { Reply } from './reply.ts';

export interface Hop {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body: string | Uint8Array | undefined;
}

/** One request and its reply, cut at `maxBytes` once unpacked. Not `fetch`, which cannot be given a certificate. */
export async function exchange(
  { url, method, headers, body }: Hop,
  options: RequestOptions,
  maxBytes: number,
): Promise<Reply> {
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const request = (url.protocol === 'https:' ? requestHttps : requestHttp)(url, {
    ...options,
    method,
    // Calls are far apart, and a kept connection may be closed just as it is used again.
    headers: { ...headers, ...length, connection: 'close' },
  });
  // An error after the head has come also ends the body, which is where it is reported.
  request.on('error', () => {}).end(body);
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of unpacked(response)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  const bytes = Buffer.concat(chunks, Math.min(size, maxBytes));
  return { status: response.statusCode ?? 0, headers: response.headers, bytes, truncated: size > maxBytes };
}

/** No compression is asked for, but some services use it anyway. */
function unpacked(response: IncomingMessage): Readable {
  const encoding = response.headers['content-encoding'] ?? '';
  if (!['gzip', 'deflate', 'br'].includes(encoding)) return response;
  // Without this, a body of no bytes counts as damaged. One that is cut short still fails on its connection.
  const unpacker =
    encoding === 'br'
      ? createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH })
      : createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });
  return pipeline(response, unpacker, () => {});
}
