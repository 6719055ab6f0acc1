import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { bridgeCommand, textOf } from './clients.ts';
import type { TestHub } from './hub.ts';
import { fromServers } from './own-tools.ts';

/** A client with no SDK, on the bridge, for tests that choose their own ids or watch every line. */
export function rawClient(hub: TestHub, name = 'raw') {
  const { command, args, env } = bridgeCommand(hub, name);
  const child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const received = [];
  const waiting = new Map();
  let lastId = 1000;
  child.stdin.on('error', () => {});
  createInterface({ input: child.stdout }).on('line', (line) => {
    const message = JSON.parse(line);
    received.push(message);
    if (!message.method) waiting.get(message.id)?.(message);
  });
  const send = (message) => child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const request = (method, params = {}, id = ++lastId) =>
    new Promise((resolve) => {
      waiting.set(id, resolve);
      send({ id, method, params });
    });
  const call = async (tool, given = {}, id?) => {
    const { result, error } = await request('tools/call', { name: tool, arguments: given }, id);
    return result ?? { error };
  };
  return {
    child,
    received,
    send,
    request,
    call,
    /** The JSON that a tool of the unruly server gives as text. */
    json: async (tool, given?) => JSON.parse(textOf(await call(tool, given))),
    /** Without the hub's own. */
    toolNames: async () => fromServers((await request('tools/list')).result.tools).map((tool) => tool.name),
    heard: (method) => received.filter((message) => message.method === method),
    async [Symbol.asyncDispose]() {
      child.kill();
      await exited;
    },
  };
}

/** One that has shaken hands. */
export async function connectRaw(hub: TestHub, name?: string, capabilities = {}) {
  const client = rawClient(hub, name);
  await client.request('initialize', {
    protocolVersion: '2025-11-25',
    capabilities,
    clientInfo: { name: 'raw', version: '1' },
  });
  client.send({ method: 'notifications/initialized' });
  return client;
}
