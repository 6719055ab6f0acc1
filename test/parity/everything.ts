import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { vi } from 'vitest';
import { bridgeCommand } from '../support/clients.ts';
import { ROOT, type TestHub } from '../support/hub.ts';

const PROGRAM = join(ROOT, 'node_modules/@modelcontextprotocol/server-everything/dist/index.js');
const LOOPBACK_ONLY = new URL('../support/loopback-only.js', import.meta.url).href;
const PATHS = { streamableHttp: '/mcp', sse: '/sse' };

export const TRANSPORTS = ['stdio', 'streamableHttp', 'sse'];

/** How to reach a server or a hub. */
export type Address =
  | { transport: 'stdio'; command: string; args: string[]; env?: Record<string, string> }
  | { transport: 'streamableHttp' | 'sse'; url: string; token?: string };

/** The reference server. Over stdio, whoever connects starts it. */
export async function startEverything(transport: string): Promise<Address & AsyncDisposable> {
  if (transport === 'stdio')
    return { transport, command: process.execPath, args: [PROGRAM], [Symbol.asyncDispose]: async () => {} };
  const child = spawn(process.execPath, ['--import', LOOPBACK_ONLY, PROGRAM, transport], {
    env: { PORT: '0' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  const host = await new Promise((resolve, reject) => {
    createInterface({ input: child.stderr }).on('line', (line) => {
      const bound = /^Bound to (127\.0\.0\.1:\d+)$/.exec(line);
      if (bound) resolve(bound[1]);
    });
    exited.then(() => reject(new Error('The reference server did not start.')));
  });
  async function stop() {
    child.kill('SIGKILL');
    await exited;
  }
  return { transport, url: `http://${host}${PATHS[transport]}`, [Symbol.asyncDispose]: stop };
}

/** Adds it as "demo". A URL is given without its transport, so the hub has to find that out. */
export async function addEverything(hub: TestHub, address: Address, options = {}): Promise<void> {
  const { transport, command, args, url } = address;
  const source = transport === 'stdio' ? { type: 'command', command, args } : { type: 'url', url };
  await hub.api.servers.add.mutate({ id: 'demo', source, options });
  const isRunning = async () => (await hub.api.servers.get.query({ id: 'demo' })).state === 'running';
  await vi.waitUntil(isRunning, { timeout: 20_000 });
}

/** The name of one of its tools or prompts in the merged inventory. */
export function merged(name: string): string {
  return `demo_${name.replaceAll('-', '_')}`;
}

/** `way` is "the bridge" or a path. */
export function addressOf(hub: TestHub, way: string, token: string): Address {
  if (way === 'the bridge') return { transport: 'stdio', ...bridgeCommand(hub, 'parity') };
  return { transport: way === '/sse' ? 'sse' : 'streamableHttp', url: hub.url + way, token };
}
