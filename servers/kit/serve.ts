import { type ProtocolEra, ProtocolError, ProtocolErrorCode, Server } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { parseConfig } from './config.ts';
import { CLIENT_META_KEY, CONFIG_VARIABLE, type Manifest, type ServerConfig } from './manifest.ts';
import type { Tool } from './tool.ts';

export interface Service<Dependencies> {
  tools: Tool<Dependencies>[];
  /** Handed to every tool's `run`. */
  dependencies: Dependencies;
  /** Adds what is not a tool. A client that probes one era and falls back to the other causes a second call. */
  extend?(server: Server, era: ProtocolEra): void;
  stop?(): Promise<unknown>;
}

/** Runs this process as an MCP server on stdio, until stdin closes or a signal ends it. */
export function serve<Dependencies>(manifest: Manifest, start: (config: ServerConfig) => Service<Dependencies>): void {
  const service = start(configOrExit());
  const stdio = serveStdio(({ era }) => {
    const server = new Server(
      { name: `patchbay-${manifest.kind}`, title: manifest.title, version: '1.0.0' },
      { capabilities: { tools: {} } },
    );
    offerTools(server, service);
    service.extend?.(server, era);
    return server;
  });

  onceAskedToStop(async () => {
    await Promise.allSettled([stdio.close(), service.stop?.()]);
    process.exit(0);
  });
}

/** On the low-level server, because the high-level one words its own errors for invalid arguments. */
function offerTools<Dependencies>(server: Server, { tools, dependencies }: Service<Dependencies>): void {
  server.setRequestHandler('tools/list', () => ({ tools: tools.map(({ listing }) => listing) }));
  server.setRequestHandler('tools/call', ({ params }, { mcpReq }) => {
    const tool = tools.find(({ listing }) => listing.name === params.name);
    if (!tool) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool: ${params.name}`);
    const named = mcpReq._meta?.[CLIENT_META_KEY];
    const client = typeof named === 'string' ? named : undefined;
    return tool.call(params.arguments, { ...dependencies, client, signal: mcpReq.signal });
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
