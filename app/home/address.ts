import { readFileSync, statSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import type { Home } from './home.ts';

/** What a running hub writes down so that bridges and commands can find it. */
export interface HubAddress {
  version: 1;
  pid: number;
  bridgeSocket: string;
  apiSocket: string;
}

export function readAddress(home: Home): HubAddress | undefined {
  try {
    return JSON.parse(readFileSync(home.address, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Connects to one of the hub's sockets. Gives undefined when no hub answers. */
export function connectToHub(home: Home, socket: 'bridgeSocket' | 'apiSocket'): Promise<Socket | undefined> {
  const path = readAddress(home)?.[socket];
  return new Promise((resolve) => {
    if (!path || !isOurs(path)) return resolve(undefined);
    const connection = connect(path, () => resolve(connection));
    connection.on('error', () => resolve(undefined));
  });
}

/** A long home puts its sockets in the shared temporary folder, where another user could plant one. */
function isOurs(path: string): boolean {
  if (!process.getuid) return true;
  try {
    return statSync(path).uid === process.getuid();
  } catch {
    return false;
  }
}
