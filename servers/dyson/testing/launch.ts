import { fileURLToPath } from 'node:url';
import { Client as StatelessClient } from '@modelcontextprotocol/client';
import { StdioClientTransport as StatelessTransport } from '@modelcontextprotocol/client/stdio';
import { Client as LegacyClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as LegacyTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ResourceUpdatedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import type { TestContext } from 'vitest';
import type { Target } from '../../kit/device-kind.ts';
import { type DeviceState, deviceStateUri } from '../../kit/device-state.ts';
import { CLIENT_META_KEY, CONFIG_VARIABLE } from '../../kit/manifest.ts';

export const SDKS = ['1.x', '2.x'] as const;

/** By name. A device marked as simulated is polled sooner. */
type Devices = Record<string, Target & { simulated?: boolean }>;
type Fields = Record<string, unknown>;
type CallOptions = { client?: string; signal?: AbortSignal };
type Result = { isError?: boolean; content: { text: string }[]; structuredContent?: Fields };

/** The real server process, behind either SDK's client. */
export interface Launched {
  client: LegacyClient | StatelessClient;
  /** The URIs of the change notices so far. */
  updates: string[];
  stderr(): string;
  /** The data of a call that must succeed. */
  call(tool: string, args?: Fields, options?: CallOptions): Promise<Fields>;
  /** The text of a call that must fail. */
  refusal(tool: string, args?: Fields, options?: CallOptions): Promise<string>;
  state(device: Target): Promise<DeviceState>;
  /** Resolves with the function that unsubscribes. */
  subscribe(device: Target): Promise<() => Promise<unknown>>;
}

export function uriOf(device: Target): string {
  return deviceStateUri(String(device.settings.serial));
}

export async function launch(
  { onTestFinished }: TestContext,
  devices: Devices,
  sdk: (typeof SDKS)[number] = '1.x',
): Promise<Launched> {
  const updates: string[] = [];
  let stderr = '';
  const { client, transport, connect } = sdk === '1.x' ? legacy(devices, updates) : stateless(devices, updates);
  transport.stderr?.on('data', (chunk) => {
    stderr += chunk;
  });
  onTestFinished(() => client.close());
  await connect();
  // A client checks results against the output schemas only once it has listed them.
  await client.listTools();

  async function send(name: string, args: Fields = {}, { client: caller, signal }: CallOptions = {}): Promise<Result> {
    const params = { name, arguments: args, ...(caller && { _meta: { [CLIENT_META_KEY]: caller } }) };
    const pending =
      client instanceof LegacyClient
        ? client.callTool(params, undefined, { signal })
        : client.callTool(params, { signal });
    return (await pending) as Result;
  }

  return {
    client,
    updates,
    stderr: () => stderr,
    async call(...request) {
      const { isError, content, structuredContent } = await send(...request);
      if (isError || !structuredContent) throw new Error(`${request[0]} failed: ${content[0]?.text}`);
      return structuredContent;
    },
    async refusal(...request) {
      const result = await send(...request);
      if (!result.isError || result.structuredContent) throw new Error(`Not a refusal: ${JSON.stringify(result)}`);
      return result.content[0]?.text ?? '';
    },
    async state(device) {
      const { contents } = await client.readResource({ uri: uriOf(device) });
      return JSON.parse((contents[0] as { text: string }).text);
    },
    async subscribe(device) {
      const uri = uriOf(device);
      if (client instanceof LegacyClient) {
        await client.subscribeResource({ uri });
        return () => client.unsubscribeResource({ uri });
      }
      const subscription = await client.listen({ resourceSubscriptions: [uri] });
      return () => subscription.close();
    },
  };
}

interface Peer {
  client: Launched['client'];
  transport: LegacyTransport | StatelessTransport;
  connect(): Promise<void>;
}

function legacy(devices: Devices, updates: string[]): Peer {
  const client = new LegacyClient({ name: 'test', version: '1' });
  client.setNotificationHandler(ResourceUpdatedNotificationSchema, ({ params }) => void updates.push(params.uri));
  const transport = new LegacyTransport(serverProcess(devices));
  return { client, transport, connect: () => client.connect(transport) };
}

function stateless(devices: Devices, updates: string[]): Peer {
  const client = new StatelessClient(
    { name: 'test', version: '1' },
    { versionNegotiation: { mode: { pin: '2026-07-28' } } },
  );
  client.setNotificationHandler('notifications/resources/updated', ({ params }) => void updates.push(params.uri));
  const transport = new StatelessTransport(serverProcess(devices));
  return { client, transport, connect: () => client.connect(transport) };
}

function serverProcess(targets: Devices): ConstructorParameters<typeof LegacyTransport>[0] {
  const devices = Object.entries(targets).map(([name, { host, port, settings, simulated }]) => {
    return { id: settings.serial, kind: 'dyson', name, model: 'Test unit', simulated, host, port, settings };
  });
  return {
    command: process.execPath,
    args: [fileURLToPath(new URL('../main.ts', import.meta.url))],
    env: { [CONFIG_VARIABLE]: JSON.stringify({ installationId: 'test', settings: {}, devices }) },
    stderr: 'pipe',
  };
}
