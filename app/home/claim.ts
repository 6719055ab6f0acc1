import { randomUUID } from 'node:crypto';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { isDamage } from '../../servers/kit/files/database.ts';
import { writeJson } from '../../servers/kit/files/json-file.ts';
import { sqliteCode, writeFailure } from '../../servers/kit/files/write-failure.ts';
import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';
import type { HubAddress } from './address.ts';
import type { Home } from './home.ts';
import { clearLitter } from './litter.ts';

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
  try {
    clearLitter(home);
    return claimWith(home, lock);
  } catch (error) {
    lock.close();
    throw writeFailure(home.run, error);
  }
}

function claimWith(home: Home, lock: DatabaseSync): Claim {
  const isLong = process.platform !== 'win32' && Buffer.byteLength(home.run) > LONGEST_SOCKET_FOLDER;
  const socketFolder = isLong ? mkdtempSync('/tmp/patchbay-') : home.run;
  const socketPath = (name: string): string => {
    if (process.platform === 'win32') return `\\\\.\\pipe\\patchbay-${name}-${randomUUID()}`;
    const path = join(socketFolder, `${name}.sock`);
    rmSync(path, { force: true, recursive: true });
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
      try {
        if (onPurpose) writeFileSync(home.stoppedOnPurpose, '');
        rmSync(home.address, { force: true });
      } catch (error) {
        // A home that cannot be written must not keep the hub from stopping.
        log.warn(writeFailure(home.run, error).message);
      }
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
  let lock: DatabaseSync | undefined;
  try {
    // Two hubs that start together can each block the other's first try, so the lock is worth a short wait.
    lock = new DatabaseSync(home.lock, { timeout: 250 });
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock?.close();
    if (isDamage(error)) {
      // The file holds nothing, and no hub can have locked it as it is.
      truncateSync(home.lock);
      return takeLock(home);
    }
    if (sqliteCode(error) !== SQLITE_BUSY) throw writeFailure(home.lock, error);
    throw new UserError(
      'ALREADY_RUNNING',
      `Patchbay is already running for ${home.root}.`,
      'Run "patchbay open" to see it, or "patchbay stop" first.',
    );
  }
}
