import { randomBytes } from 'node:crypto';
import { homedir } from 'node:os';
import { basename, posix } from 'node:path';
import { IDENTITY } from '../identity.ts';
import type { JsonObject } from '../protocol/messages.ts';
import type { Fault } from './hub-log.ts';
import type { Destination } from './outbox.ts';

const FRAME = /^\s+at (?:(.+?) \()?(.+?):(\d+):(\d+)\)?$/gm;

/** Sentry's envelope endpoint. `dsn` is without its key. */
export function reportDestination(dsn: string, key: () => Promise<string>): Destination<JsonObject> {
  const { origin, pathname } = new URL(dsn);
  return {
    noun: 'Error reports',
    url: origin + posix.join(posix.dirname(pathname), 'api', posix.basename(pathname), 'envelope/'),
    // An envelope holds one event.
    batch: 1,
    kept: 30,
    headers: async () => ({
      'content-type': 'application/x-sentry-envelope',
      'x-sentry-auth': `Sentry sentry_version=7, sentry_client=patchbay/${IDENTITY.version}, sentry_key=${await key()}`,
    }),
    body: ([event]) =>
      [{ event_id: event?.event_id, sent_at: new Date().toISOString() }, { type: 'event' }, event]
        .map((part) => `${JSON.stringify(part)}\n`)
        .join(''),
  };
}

/** It names no user, machine or folder of theirs. */
export function eventOf({ message, fields, thrown }: Fault, level = 'error'): JsonObject {
  const value = homedir().length > 1 ? message.replaceAll(homedir(), '~') : message;
  const frames = Array.from(thrown?.stack.matchAll(FRAME) ?? [], ([, name, file = '', line, column]) => ({
    function: name,
    filename: basename(file),
    lineno: Number(line),
    colno: Number(column),
  })).reverse();
  return {
    event_id: randomBytes(16).toString('hex'),
    timestamp: Date.now() / 1000,
    platform: 'node',
    level,
    release: `patchbay@${IDENTITY.version}`,
    tags: Object.fromEntries(
      Object.entries({ ...fields, os: process.platform }).map(([key, tag]) => [key, String(tag)]),
    ),
    contexts: { runtime: { name: 'node', version: process.versions.node } },
    ...(thrown
      ? {
          exception: { values: [{ type: thrown.type, value, stacktrace: frames.length > 0 ? { frames } : undefined }] },
        }
      : { logentry: { formatted: value } }),
  };
}
