import type { Writable } from 'node:stream';

/** Lines written in one turn leave together, since waking the reader costs more than a whole call. False when behind. */
export function writeLine(stream: Writable, text: string): boolean {
  if (!stream.writableCorked) {
    stream.cork();
    process.nextTick(uncork, stream);
  }
  return stream.write(`${text}\n`);
}

function uncork(stream: Writable): void {
  stream.uncork();
}
