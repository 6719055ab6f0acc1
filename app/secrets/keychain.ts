import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { atMost } from '../waiting.ts';

const SERVICE = 'Patchbay';
/** Long enough for a person to answer an unlock prompt. */
const PATIENCE_MS = 60_000;

/** The operating system's keychain. Each method rejects when it is locked or out of reach. */
export interface Keychain {
  /** The most characters that one entry can hold. */
  entryLimit: number;
  /** On Linux, the session bus through which it was reached. */
  bus?: string;
  get(account: string): Promise<string | null>;
  set(account: string, value: string): Promise<void>;
  delete(account: string): Promise<unknown>;
}

/** Throws where there is none. `lastBus` is where an earlier hub found it. */
export function openSystemKeychain(lastBus?: string): Keychain {
  const bus = process.platform === 'linux' ? findSessionBus(lastBus) : undefined;
  if (bus) process.env.DBUS_SESSION_BUS_ADDRESS = bus;
  const keytar: typeof import('@github/keytar') = createRequire(import.meta.url)('@github/keytar');
  return {
    // Windows holds 2,560 bytes an entry, and a character takes up to four.
    entryLimit: process.platform === 'win32' ? 640 : Number.POSITIVE_INFINITY,
    bus,
    get: (account) => patiently(keytar.getPassword(SERVICE, account)),
    set: (account, value) => patiently(keytar.setPassword(SERVICE, account, value)),
    delete: (account) => patiently(keytar.deletePassword(SERVICE, account)),
  };
}

/** A client starts the hub with hardly any environment, so the address may have to be found. */
function findSessionBus(lastBus: string | undefined): string {
  const usual = [process.env.XDG_RUNTIME_DIR, `/run/user/${process.getuid?.()}`].flatMap((folder) =>
    folder ? [`unix:path=${folder}/bus`] : [],
  );
  const listens = (address: string | undefined): boolean =>
    existsSync(/unix:path=([^,;]+)/.exec(address ?? '')?.[1] ?? '');
  const bus = process.env.DBUS_SESSION_BUS_ADDRESS || [lastBus, ...usual].find(listens);
  if (!bus) throw new Error('there is no D-Bus session');
  return bus;
}

async function patiently<T>(work: Promise<T>): Promise<T> {
  const answer = await atMost(
    PATIENCE_MS,
    work.then((value) => ({ value })),
  );
  if (!answer) throw new Error('it did not answer');
  return answer.value;
}
