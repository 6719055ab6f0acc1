import { readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writerOf } from '../../servers/kit/files/replace-file.ts';
import { readAddress } from './address.ts';
import type { Home } from './home.ts';

/** Clears what a hub that was killed leaves: half-written files, which may hold a secret, and sockets outside the home. */
export function clearLitter(home: Home): void {
  const folders = [home.root, home.run, home.bin, home.inventory, home.pins, home.backups, home.conversations];
  for (const path of [...folders.flatMap((folder) => filesIn(folder)), ...filesIn(home.serverData, true)]) {
    const writer = writerOf(path);
    if (writer && !isRunning(writer)) rmSync(path, { force: true });
  }
  const last = readAddress(home);
  if (process.platform === 'win32' || !last || isRunning(last.pid)) return;
  try {
    if (dirname(last.apiSocket) === home.run) return;
    for (const socket of [last.apiSocket, last.bridgeSocket]) rmSync(socket);
    rmdirSync(dirname(last.apiSocket));
  } catch {
    // The system has cleared its temporary folder already.
  }
}

function filesIn(folder: string, recursive = false): string[] {
  try {
    return readdirSync(folder, { recursive, encoding: 'utf8' }).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
