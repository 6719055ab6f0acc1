import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioServerTransport as LineTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { CallToolResult, Progress } from '@modelcontextprotocol/sdk/types.js';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import { z } from 'zod';
import { parseConfig } from '../config.ts';
import { CLIENT_META_KEY, type DeviceConfig, type Manifest } from '../manifest.ts';
import { type StartService, serverFactory } from '../service.ts';
import type { Tool } from '../tool.ts';

type Fields = Record<string, unknown>;

interface CallOptions {
  /** The name that the hub would give. */
  client?: string;
  signal?: AbortSignal;
  onprogress?(progress: Progress): void;
}

export interface Connected extends AsyncDisposable {
  client: Client;
  dataFolder: string;
  result(tool: string, args?: Fields, options?: CallOptions): Promise<CallToolResult>;
  /** The data of a call that must succeed. */
  call(tool: string, args?: Fields, options?: CallOptions): Promise<Fields>;
  /** The text of a call that must fail. */
  refusal(tool: string, args?: Fields, options?: CallOptions): Promise<string>;
  close(): Promise<void>;
}

const ajv = new AjvJsonSchemaValidator();
const compiled = new Map<string, ReturnType<typeof ajv.getValidator>>();

/** The client would compile every output schema at every listing, which is most of what a test costs. */
const whenUsed: Pick<typeof ajv, 'getValidator'> = {
  getValidator: (schema) => (result) => {
    const key = JSON.stringify(schema);
    const validate = compiled.get(key) ?? ajv.getValidator(schema);
    compiled.set(key, validate);
    return validate(result) as never;
  },
};

/** Runs a server in this process behind the 1.x SDK's client, so that both sides validate as they do in use. */
export async function connect<Dependencies>(
  manifest: Manifest,
  start: StartService<Dependencies>,
  given: { settings?: Fields; devices?: Partial<DeviceConfig>[]; dataFolder?: string } = {},
): Promise<Connected> {
  const dataFolder = given.dataFolder ?? mkdtempSync(join(tmpdir(), 'patchbay-data-'));
  const config = parseConfig(JSON.stringify({ ...given, dataFolder }), manifest.kind);
  const service = await start(config);
  const [toServer, toClient] = [new PassThrough(), new PassThrough()];
  const transport = new StdioServerTransport(toServer, toClient);
  const served = serveStdio(serverFactory(manifest, service, config), { transport });
  const client = new Client({ name: 'test', version: '1' }, { jsonSchemaValidator: whenUsed });
  await client.connect(new LineTransport(toClient, toServer));
  // A client checks results against the output schemas only once it has listed them.
  await client.listTools();

  const result: Connected['result'] = async (name, args = {}, { client: caller, ...options } = {}) => {
    const params = { name, arguments: args, ...(caller && { _meta: { [CLIENT_META_KEY]: caller } }) };
    return (await client.callTool(params, undefined, options)) as CallToolResult;
  };
  const close = async (): Promise<void> => {
    await Promise.all([client.close(), served.close(), service.stop?.()]);
    if (!given.dataFolder) rmSync(dataFolder, { recursive: true, force: true });
  };
  return {
    client,
    dataFolder,
    result,
    async call(...request) {
      const outcome = await result(...request);
      if (outcome.isError || !outcome.structuredContent) throw new Error(`${request[0]} failed: ${textOf(outcome)}`);
      return outcome.structuredContent;
    },
    async refusal(...request) {
      const outcome = await result(...request);
      if (!outcome.isError || outcome.structuredContent) throw new Error(`Not a refusal: ${textOf(outcome)}`);
      return textOf(outcome);
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** The same for single tools, with `dependencies` in place of what their server would give them. */
export function connectTools<Dependencies>(
  tools: Tool<Dependencies>[],
  dependencies: Dependencies,
): Promise<Connected> {
  const manifest = { kind: 'test', title: 'Test', description: 'Tools under test.', settings: z.object({}) };
  return connect(manifest, () => ({ tools, dependencies }));
}

function textOf({ content: [first] }: CallToolResult): string {
  return first?.type === 'text' ? first.text : '';
}
