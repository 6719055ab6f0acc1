import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TestHub } from '../support/hub.ts';
import { installOnce } from '../support/other-programs.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { MinimalClient } from './minimal-client.ts';

const ECHO_SERVER = join(import.meta.dirname, 'echo-server.js');
const RELAY = join(import.meta.dirname, 'relay-server.js');
const LOOPBACK_ONLY = join(import.meta.dirname, '../support/loopback-only.js');

export const echoServer = (tools = 1) => ({ command: process.execPath, args: [ECHO_SERVER, String(tools)] });

export function installPeers(): string {
  return installOnce('bench', { 'mcp-hub': '4.2.1', supergateway: '4.0.0' });
}

/** A hub that has listed its echo servers once and been started again, as on any day but the first. */
export async function hubWith(servers: number, toolsEach: number): Promise<TestHub> {
  // With the code cache in its own home, as in use.
  const hub = await TestHub.start({ env: { NODE_COMPILE_CACHE: undefined } });
  for (let index = 0; index < servers; index++) {
    const id = `echo${index}`;
    await hub.api.servers.add.mutate({ id, source: { type: 'command', ...echoServer(toolsEach) } });
    await eventually(async () => (await hub.api.servers.get.query({ id })).tools === toolsEach);
  }
  await hub.stop();
  // Started by a bridge, as a client would.
  await using _client = await bridgeTo(hub);
  hub.pid = (await hub.api.hub.state.query()).pid;
  return hub;
}

/** Launches the entry that clients' configs hold. */
export function bridgeTo(hub: TestHub, client = 'bench'): Promise<MinimalClient> {
  return MinimalClient.overStdio({ command: hub.home.launcher, args: ['connect', '--client', client], env: hub.env });
}

/** Each way to reach one echo server: a client, the tool's name there, and the gateway's process. */
export async function startContenders(stack: AsyncDisposableStack) {
  const hub = stack.use(await hubWith(1, 1));
  const folder = stack.adopt(scratchFolder(), ({ remove }) => remove()).path;
  const config = join(folder, 'mcp-hub.json');
  writeFileSync(config, JSON.stringify({ mcpServers: { echo0: echoServer() } }));

  async function peer(name: string, flags: string[], path: string, tool: string) {
    const port = await freePort();
    const args = ['--import', LOOPBACK_ONLY, join(installPeers(), name), '--port', String(port), ...flags];
    const child = spawn(process.execPath, args, {
      env: { HOME: folder, PATH: hub.env.PATH },
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    stack.defer(() => void child.kill());
    const client = stack.use(await eventually(() => MinimalClient.overSse(`http://127.0.0.1:${port}${path}`)));
    await eventually(() => client.echo(tool).then(() => true));
    return { client, tool, pid: child.pid };
  }

  const direct = stack.use(await MinimalClient.overStdio(echoServer()));
  // As many processes as Patchbay has, doing nothing: the least that its shape can cost.
  const hops = [RELAY, process.execPath, RELAY, process.execPath, ECHO_SERVER];
  const relays = stack.use(await MinimalClient.overStdio({ command: process.execPath, args: hops }));
  const command = `"${process.execPath}" "${ECHO_SERVER}"`;
  return {
    direct: { client: direct, tool: 'echo', pid: direct.pid },
    'two bare relays': { client: relays, tool: 'echo', pid: relays.pid },
    Patchbay: { client: stack.use(await bridgeTo(hub)), tool: 'echo0_echo', pid: hub.pid },
    'mcp-hub': await peer('mcp-hub', ['--config', config], '/mcp', 'echo0__echo'),
    supergateway: await peer('supergateway', ['--stdio', command, '--logLevel', 'none'], '/sse', 'echo'),
  };
}

export async function eventually(attempt: () => Promise<unknown>) {
  let failure = new Error('It did not happen within a minute.');
  for (const started = Date.now(); Date.now() - started < 60_000; await sleep(25)) {
    const outcome = await attempt().catch((error) => {
      failure = error;
    });
    if (outcome) return outcome;
  }
  throw failure;
}
