import type { EventEmitter } from 'node:events';
import {
  type McpServerFactory,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type ServerContext,
} from '@modelcontextprotocol/server';
import { z } from 'zod';
import { FirstResults } from './first-results.ts';
import {
  CHECK_METHOD,
  CLIENT_META_KEY,
  type Manifest,
  RENAME_METHOD,
  type ServerConfig,
  UNAPPROVED_META_KEY,
} from './manifest.ts';
import type { Prompt } from './prompt.ts';
import { offerResources, type Resource } from './resources.ts';
import type { Caller } from './results.ts';
import type { Tool } from './tool.ts';

export type Changes = EventEmitter<{ resource: [uri: string]; tools: [] }>;

/** All that a running bundled server offers. */
export interface Service<Dependencies> {
  tools: Tool<Dependencies>[];
  /** Handed to every tool and prompt. */
  dependencies: Dependencies;
  prompts?: Prompt<Dependencies>[];
  resources?: Resource[];
  /** Finds a resource that a result links to and no list holds. */
  unlisted?(uri: string): Resource | undefined;
  /** For a model: how the tools fit together. */
  instructions?: string;
  changes?: Changes;
  /** Tools are not listed before this settles. */
  ready?: Promise<unknown>;
  /** Takes its devices' names, by id. */
  rename?(names: Record<string, string>): void;
  stop?(): Promise<unknown>;
}

export type StartService<Dependencies> = (
  config: ServerConfig,
) => Service<Dependencies> | Promise<Service<Dependencies>>;

/** A client that probes one era and falls back to the other is given a second server. */
export function serverFactory<Dependencies>(
  manifest: Manifest,
  service: Service<Dependencies>,
  { dataFolder }: ServerConfig,
): McpServerFactory {
  const firstResults = new FirstResults(dataFolder);
  return ({ era }) => {
    const { instructions, resources, unlisted, prompts, changes, rename } = service;
    const server = new Server(
      { name: `patchbay-${manifest.kind}`, title: manifest.title, version: '1.0.0' },
      { capabilities: { tools: changes ? { listChanged: true } : {} }, instructions },
    );
    offerTools(server, service, firstResults);
    if (prompts) offerPrompts(server, prompts, service.dependencies);
    const announce = (resources || unlisted) && offerResources(server, era, resources ?? [], unlisted);
    if (announce) changes?.on('resource', announce);
    if (rename) {
      const params = z.looseObject({ names: z.record(z.string(), z.string()) });
      server.setRequestHandler(RENAME_METHOD, { params }, ({ names }) => {
        rename(names);
        return {};
      });
    }
    changes?.on('tools', () => server.sendToolListChanged().catch(() => {}));
    return server;
  };
}

export function offeredTools<Dependencies>({ tools, dependencies }: Service<Dependencies>): Tool<Dependencies>[] {
  return tools.filter((tool) => tool.isOffered?.(dependencies) ?? true);
}

/** On the low-level server, because the high-level one words its own errors for invalid arguments. */
function offerTools<Dependencies>(server: Server, service: Service<Dependencies>, firstResults: FirstResults): void {
  server.setRequestHandler('tools/list', async () => {
    await service.ready;
    return { tools: offeredTools(service).map(({ listing }) => listing) };
  });
  server.setRequestHandler('tools/call', ({ params: { name, arguments: args = {} } }, request) => {
    // One that is not offered now still answers, since it can say what is lacking.
    const tool = service.tools.find(({ listing }) => listing.name === name);
    if (!tool) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool: ${name}`);
    const caller = callerOf(request);
    const run = (): ReturnType<typeof tool.call> => tool.call(args, { ...service.dependencies, ...caller });
    return tool.onlyOnce ? firstResults.once({ tool: name, client: caller.client, args }, run) : run();
  });
  const params = z.looseObject({ name: z.string(), arguments: z.unknown() });
  server.setRequestHandler(CHECK_METHOD, { params }, async ({ name, arguments: args }, request) => {
    const tool = service.tools.find(({ listing }) => listing.name === name);
    return (await tool?.check?.(args, { ...service.dependencies, ...callerOf(request) })) ?? {};
  });
}

function offerPrompts<Dependencies>(server: Server, prompts: Prompt<Dependencies>[], dependencies: Dependencies): void {
  server.registerCapabilities({ prompts: {} });
  server.setRequestHandler('prompts/list', () => ({ prompts: prompts.map(({ listing }) => listing) }));
  server.setRequestHandler('prompts/get', ({ params }, request) => {
    const prompt = prompts.find(({ listing }) => listing.name === params.name);
    if (!prompt) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown prompt: ${params.name}`);
    return prompt.get(params.arguments, { ...dependencies, ...callerOf(request) });
  });
}

function callerOf({ mcpReq }: ServerContext): Caller {
  const { [CLIENT_META_KEY]: named, [UNAPPROVED_META_KEY]: unapproved, progressToken } = mcpReq._meta ?? {};
  return {
    client: typeof named === 'string' ? named : undefined,
    signal: mcpReq.signal,
    isUnapproved: unapproved === true,
    progress(progress, total, message) {
      if (progressToken === undefined) return;
      const params = { progressToken, progress, total, message };
      mcpReq.notify({ method: 'notifications/progress', params }).catch(() => {});
    },
  };
}
