import type { Writable } from 'node:stream';

/** A reader with less than this to come is keeping up. */
export const BEHIND_BYTES = 64 * 1024;

/** Text that has to wait does so outside the heap, which is far smaller than the memory. */
export function forWriting(stream: Writable, text: string): string | Buffer {
  return stream.writableLength + text.length < BEHIND_BYTES ? text : Buffer.from(text);
}

/** Lines written in one turn leave together, since waking the reader costs more than a whole call. False when behind. */
export function writeLine(stream: Writable, text: string): boolean {
  if (!stream.writableCorked) {
    stream.cork();
    process.nextTick(uncork, stream);
  }
  return stream.write(forWriting(stream, `${text}\n`));
}

function uncork(stream: Writable): void {
  stream.uncork();
}
