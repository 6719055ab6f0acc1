import { randomUUID } from 'node:crypto';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { writeJson } from '../../servers/kit/files/json-file.ts';
import { messageOf, UserError } from '../errors.ts';
import type { HubAddress } from './address.ts';
import type { Home } from './home.ts';

const SQLITE_BUSY = 5;
/** The system's limit is 104 bytes on macOS, and the socket's own name needs some. */
const LONGEST_SOCKET_FOLDER = 88;

export interface Claim {
  address: HubAddress;
  /** Lets bridges and commands in. Call it once the sockets listen. */
  publish(): void;
  /** Turns new bridges and commands away. `onPurpose` also keeps running bridges from starting another hub. */
  withdraw(onPurpose: boolean): void;
  release(): void;
}

/** Makes this process the home's one hub, or throws ALREADY_RUNNING. */
export function claimHome(home: Home): Claim {
  createFolders(home);
  const lock = takeLock(home);
  const isLong = process.platform !== 'win32' && Buffer.byteLength(home.run) > LONGEST_SOCKET_FOLDER;
  const socketFolder = isLong ? mkdtempSync('/tmp/patchbay-') : home.run;
  const socketPath = (name: string): string => {
    if (process.platform === 'win32') return `\\\\.\\pipe\\patchbay-${name}-${randomUUID()}`;
    const path = join(socketFolder, `${name}.sock`);
    rmSync(path, { force: true });
    return path;
  };
  const address: HubAddress = {
    version: 1,
    pid: process.pid,
    bridgeSocket: socketPath('bridge'),
    apiSocket: socketPath('api'),
  };
  rmSync(home.address, { force: true });
  return {
    address,
    publish() {
      rmSync(home.stoppedOnPurpose, { force: true });
      writeJson(home.address, address);
    },
    withdraw(onPurpose) {
      if (onPurpose) writeFileSync(home.stoppedOnPurpose, '');
      rmSync(home.address, { force: true });
    },
    release() {
      if (isLong) rmSync(socketFolder, { recursive: true, force: true });
      lock.close();
    },
  };
}

function createFolders(home: Home): void {
  try {
    for (const folder of [home.run, home.bin, home.inventory, home.pins, home.serverLogs, home.backups]) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
    }
    chmodSync(home.root, 0o700);
  } catch (error) {
    throw new UserError(
      'HOME_UNUSABLE',
      `Patchbay cannot use its folder ${home.root}: ${messageOf(error)}.`,
      'Make it writable, or set PATCHBAY_HOME to another folder.',
    );
  }
}

/** SQLite's file lock works on every system, and the system frees it however the process ends. */
function takeLock(home: Home): DatabaseSync {
  // Two hubs that start together can each block the other's first try, so the lock is worth a short wait.
  const lock = new DatabaseSync(home.lock, { timeout: 250 });
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    if ((error as { errcode?: number }).errcode !== SQLITE_BUSY) throw error;
    throw new UserError(
      'ALREADY_RUNNING',
      `Patchbay is already running for ${home.root}.`,
      'Run "patchbay open" to see it, or "patchbay stop" first.',
    );
  }
}
