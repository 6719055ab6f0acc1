import { isDeepStrictEqual } from 'node:util';
import { removeValue, setValue } from './jsonc/edit.ts';
import { readValue } from './jsonc/outline.ts';
import { isRecord } from './jsonc/syntax.ts';

/** How a client starts the bridge. */
export interface LaunchEntry {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

export const ENTRY_NAME = 'patchbay';

/** The spellings of a remote server's address, the one that wins first. */
export const URL_KEYS = ['httpUrl', 'url', 'serverUrl', 'uri'];

/** Patchbay sets these, so a value that it no longer asks for is left over from another install. */
const OWN_VARIABLES = ['PATCHBAY_HOME', 'ELECTRON_RUN_AS_NODE'];

/** Whether `entry` is a working server that only shares the name of ours. */
export function isAnotherServer(entry: unknown): boolean {
  if (!isRecord(entry)) return false;
  const { command, args } = entry;
  if (Array.isArray(args) && args.includes('connect') && args.includes('--client')) return false;
  return Boolean(command) || URL_KEYS.some((key) => entry[key]);
}

/** The text with `wanted` at `path`. An entry that is there is corrected key by key, so a person's additions stay. */
export function withEntry(text: string, path: string[], wanted: LaunchEntry): string {
  const { command, args, env = {} } = wanted;
  const hasEnv = Object.keys(env).length > 0;
  const current = readValue(text, path);
  if (!isRecord(current)) return setValue(text, path, hasEnv ? { command, args, env } : { command, args });

  let result = text;
  const correct = (keys: string[], from: unknown, to: unknown): void => {
    if (isDeepStrictEqual(from, to)) return;
    result = to === undefined ? removeValue(result, [...path, ...keys]) : setValue(result, [...path, ...keys], to);
  };

  correct(['command'], current.command, command);
  correct(['args'], current.args, args);
  for (const key of [...URL_KEYS, 'headers']) correct([key], current[key], undefined);
  if (current.type !== 'stdio') correct(['type'], current.type, undefined);
  if (isRecord(current.env)) {
    for (const name of new Set([...OWN_VARIABLES, ...Object.keys(env)])) {
      correct(['env', name], current.env[name], env[name]);
    }
  } else {
    correct(['env'], current.env, hasEnv ? env : undefined);
  }
  return result;
}

/** The client that an entry of Patchbay's connects as, in any client's words. Undefined for any other server. */
export function clientOfEntry(entry: unknown): string | undefined {
  if (!isRecord(entry)) return undefined;
  const { command, args } = [entry.transport, entry.command].find(isRecord) ?? entry;
  const words = [command, args].flat();
  const flag = words.indexOf('--client');
  return flag > 0 && words[flag - 1] === 'connect' ? String(words[flag + 1] ?? '') : undefined;
}

/** Goes by what the entry runs, so one that was renamed counts too. */
export function isOwnEntry(name: string, entry: unknown): boolean {
  if (clientOfEntry(entry) === undefined) return false;
  return (
    name === ENTRY_NAME ||
    /patchbay|bridge\.[cm]?js/i.test(JSON.stringify(entry, (_, value) => (typeof value === 'bigint' ? 0 : value)))
  );
}
