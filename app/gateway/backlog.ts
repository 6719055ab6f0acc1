import type { Writable } from 'node:stream';
import { LIMITS } from '../limits.ts';
import { log } from '../log.ts';
import { BEHIND_BYTES } from '../protocol/write-line.ts';

/** About what Node spends on holding one write, which outweighs a short message. */
const WRITE_OVERHEAD_BYTES = 1024;

interface Entry {
  connection: Writable;
  /** Since it fell behind. */
  writes: number;
  bytes: number;
}

/** Those that have been behind the longest come first. */
const behind = new Map<Writable, Entry>();
let total = 0;

/**
 * Call it after each write to a client. All clients share one allowance for what they have not read, since one client
 * can open many connections. Past it, those that have been behind the longest are closed.
 */
export function limitBacklog(outlet: Writable, connection = outlet): void {
  if (outlet.writableLength < BEHIND_BYTES || connection.destroyed) return;
  const entry = behind.get(outlet) ?? watch(outlet, connection);
  entry.writes++;
  measure(outlet, entry);
  if (total <= LIMITS.unreadBytes) return;
  for (const [each, counted] of behind) measure(each, counted);
  for (const [each, counted] of behind) {
    if (total <= LIMITS.unreadBytes) return;
    forget(each);
    counted.connection.destroy();
    log.warn(`A client stopped reading, and was cut off at the limit of ${LIMITS.unreadBytes / 2 ** 20} MiB unread.`);
  }
}

function watch(outlet: Writable, connection: Writable): Entry {
  const entry = { connection, writes: 0, bytes: 0 };
  const caughtUp = (): void => {
    outlet.off('drain', caughtUp).off('close', caughtUp);
    forget(outlet);
  };
  behind.set(outlet.on('drain', caughtUp).on('close', caughtUp), entry);
  return entry;
}

function measure(outlet: Writable, entry: Entry): void {
  const bytes = outlet.writableLength + entry.writes * WRITE_OVERHEAD_BYTES;
  total += bytes - entry.bytes;
  entry.bytes = bytes;
}

function forget(outlet: Writable): void {
  total -= behind.get(outlet)?.bytes ?? 0;
  behind.delete(outlet);
}
