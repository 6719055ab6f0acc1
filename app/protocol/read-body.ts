import type { Readable } from 'node:stream';
import { LIMITS } from '../limits.ts';
import { tooLarge } from './parse-message.ts';

export async function readBody(body: Readable): Promise<string> {
  return (await readBytes(body)).toString();
}

/** Past the size limit it rejects at once, and drops the rest. */
export function readBytes(body: Readable): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] = [];
    let bytes = 0;
    body.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= LIMITS.messageBytes) chunks.push(chunk);
      else if (chunks.length > 0) {
        reject(tooLarge(Buffer.concat(chunks, 1024).toString()));
        chunks = [];
      }
    });
    body.on('end', () => resolve(Buffer.concat(chunks)));
    body.on('error', reject);
  });
}
