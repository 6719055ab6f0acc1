import { Client as StatelessClient } from '@modelcontextprotocol/client';
import { StdioClientTransport as StatelessStdio } from '@modelcontextprotocol/client/stdio';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import type { TestHub } from './hub.ts';

const INFO = { name: 'test-client', version: '1.0.0' };

export function bridgeCommand(hub: TestHub, name: string) {
  return { command: hub.home.launcher, args: ['connect', '--client', name], env: hub.env };
}

/** The 1.x SDK, which most clients run, through the bridge. `prepare` sets its handlers before it connects. */
export async function handshakeClient(
  hub: TestHub,
  name = 'tester',
  capabilities = {},
  prepare?: (client: Client) => void,
) {
  const client = new Client(INFO, { capabilities });
  prepare?.(client);
  await client.connect(new StdioClientTransport({ ...bridgeCommand(hub, name), maxBufferSize: 128 * 1024 * 1024 }));
  return Object.assign(client, { [Symbol.asyncDispose]: () => client.close() });
}

/** The 2.x SDK, held to the stateless revision, through the bridge. */
export async function statelessClient(
  hub: TestHub,
  name = 'tester',
  capabilities = {},
  prepare?: (client: StatelessClient) => void,
) {
  const client = new StatelessClient(INFO, { capabilities, versionNegotiation: { mode: { pin: '2026-07-28' } } });
  prepare?.(client);
  await client.connect(new StatelessStdio(bridgeCommand(hub, name)));
  return Object.assign(client, { [Symbol.asyncDispose]: () => client.close() });
}

/** The text of a tool's result. */
export function textOf(result: { content: { text?: string }[] }): string {
  return result.content.map((block) => block.text ?? '').join('\n');
}
