import { ProtocolError, ProtocolErrorCode, Server } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { parseConfig } from './config.ts';
import type { FamilyTool } from './device-tools.ts';
import { type Device, Fleet } from './fleet.ts';
import { CLIENT_META_KEY, CONFIG_VARIABLE, type DeviceConfig, type Manifest, type ServerConfig } from './manifest.ts';
import { offerStateResources } from './state-resources.ts';

export interface Family<D extends Device> {
  manifest: Manifest;
  tools: FamilyTool<D>[];
  createDevice(device: DeviceConfig, config: ServerConfig): D;
}

/** Runs this process as a family's MCP server on stdio, until stdin closes or a signal ends it. */
export function serveFamily<D extends Device>({ manifest, tools, createDevice }: Family<D>): void {
  const config = configOrExit();
  const fleet = new Fleet(config.devices.map((device) => createDevice(device, config)));
  let announce: ((device: Device) => void) | undefined;

  // A client that probes for one era and falls back to the other gets a second server, which replaces the first.
  const stdio = serveStdio(({ era }) => {
    const server = new Server(
      { name: `patchbay-${manifest.kind}`, title: manifest.title, version: '1.0.0' },
      { capabilities: { tools: {}, resources: { subscribe: true } } },
    );
    offerTools(server, tools, fleet);
    announce = offerStateResources(server, era, fleet.devices);
    return server;
  });
  for (const device of fleet.devices) device.start(() => announce?.(device));

  onceAskedToStop(async () => {
    await Promise.allSettled([stdio.close(), ...fleet.devices.map((device) => device.stop())]);
    process.exit(0);
  });
}

/** On the low-level server, because the high-level one words its own errors for invalid arguments. */
function offerTools<D extends Device>(server: Server, tools: FamilyTool<D>[], fleet: Fleet<D>): void {
  server.setRequestHandler('tools/list', () => ({ tools: tools.map(({ listing }) => listing) }));
  server.setRequestHandler('tools/call', ({ params }, { mcpReq }) => {
    const tool = tools.find(({ listing }) => listing.name === params.name);
    if (!tool) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool: ${params.name}`);
    const named = mcpReq._meta?.[CLIENT_META_KEY];
    const client = typeof named === 'string' ? named : undefined;
    return tool.call(params.arguments, { fleet, client, signal: mcpReq.signal });
  });
}

function configOrExit(): ServerConfig {
  try {
    return parseConfig(process.env[CONFIG_VARIABLE]);
  } catch (error) {
    console.error((error as Error).message);
    process.exit(1);
  }
}

function onceAskedToStop(stop: () => Promise<void>): void {
  const { promise, resolve } = Promise.withResolvers<unknown>();
  process.stdin.on('end', resolve).on('close', resolve);
  process.stdout.on('error', resolve);
  process.on('SIGTERM', resolve).on('SIGINT', resolve);
  // A hub that died has closed stderr too, and a log line must not crash the process before it has disconnected.
  process.stderr.on('error', () => {});
  void promise.then(stop);
}
