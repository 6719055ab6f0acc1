import { isDeepStrictEqual } from 'node:util';
import type { ClientAdapter, EntryShape } from './adapters/adapter.ts';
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

/** A value to set at `keys` within an entry, or undefined to remove what is there. */
export type Correction = [keys: string[], value: unknown];

/** Patchbay's entry in one client's words. */
export interface WantedEntry extends Required<EntryShape> {
  env: Record<string, string>;
}

export function wantedEntry(
  client: ClientAdapter,
  { command, args, env = {} }: LaunchEntry,
  map: string[],
): WantedEntry {
  return { launch: { command, args }, defaults: {}, envKey: 'env', env, ...client.entry?.(command, args, map) };
}

export function wholeEntry({ launch, defaults, envKey, env }: WantedEntry): Record<string, unknown> {
  return { ...launch, ...(Object.keys(env).length > 0 && { [envKey]: env }), ...defaults };
}

/** What makes `current` start the bridge. An entry of ours is corrected key by key, so a person's additions stay. */
export function correctionsFor(current: unknown, wanted: WantedEntry): Correction[] {
  if (!isRecord(current) || clientOfEntry(current) === undefined) return [[[], wholeEntry(wanted)]];
  const missing = Object.entries(wanted.defaults).filter(([key]) => current[key] === undefined);
  // Cline can save the launch one level down.
  const launch = isRecord(current.transport)
    ? within('transport', launchCorrections(current.transport, wanted))
    : launchCorrections(current, wanted);
  return [...launch, ...missing.map(([key, value]): Correction => [[key], value])];
}

/** A client may drop a default as it saves its config, and the entry works all the same. */
export function startsAsWanted(current: unknown, wanted: WantedEntry): boolean {
  return correctionsFor(current, { ...wanted, defaults: {} }).length === 0;
}

function launchCorrections(current: Record<string, unknown>, { launch, envKey, env }: WantedEntry): Correction[] {
  const remote = Object.fromEntries([...URL_KEYS, 'headers'].map((key) => [key, undefined]));
  const owned = { ...remote, type: current.type === 'stdio' ? 'stdio' : undefined, ...launch };
  const variables = current[envKey];
  if (!isRecord(variables))
    return differences(current, { ...owned, [envKey]: Object.keys(env).length > 0 ? env : undefined });
  const stale = Object.fromEntries(OWN_VARIABLES.map((name) => [name, undefined]));
  return [...differences(current, owned), ...within(envKey, differences(variables, { ...stale, ...env }))];
}

function differences(current: Record<string, unknown>, wanted: Record<string, unknown>): Correction[] {
  return Object.entries(wanted).flatMap(([key, value]): Correction[] =>
    isDeepStrictEqual(current[key], value) ? [] : [[[key], value]],
  );
}

function within(key: string, corrections: Correction[]): Correction[] {
  return corrections.map(([keys, value]) => [[key, ...keys], value]);
}

/** Whether `entry` is a working server that only shares the name of ours. */
export function isAnotherServer(entry: unknown): boolean {
  if (!isRecord(entry) || clientOfEntry(entry) !== undefined) return false;
  return ['command', 'cmd', 'transport', 'settings', ...URL_KEYS].some((key) => entry[key]);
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
