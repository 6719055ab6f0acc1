import * as v2 from '@modelcontextprotocol/client';
import { StdioClientTransport as StdioV2 } from '@modelcontextprotocol/client/stdio';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { CreateMessageRequestSchema, ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import type { Address } from './everything.ts';

export type Kind = '1.x' | '2.x' | '2.x stateless';

/** What the hub tells a shared server, so that the server offers a direct client the same tools. */
const CAPABILITIES = { elicitation: { form: {}, url: {} }, sampling: { tools: {} } };

const SDKS = {
  1: {
    Client,
    stdio: StdioClientTransport,
    streamableHttp: StreamableHTTPClientTransport,
    sse: SSEClientTransport,
    sampling: CreateMessageRequestSchema,
    elicitation: ElicitRequestSchema,
  },
  2: {
    Client: v2.Client,
    stdio: StdioV2,
    streamableHttp: v2.StreamableHTTPClientTransport,
    sse: v2.SSEClientTransport,
    sampling: 'sampling/createMessage',
    elicitation: 'elicitation/create',
  },
};

export const SAMPLE = { role: 'assistant', model: 'scripted', content: { type: 'text', text: 'Forty-two.' } };

export type Peer = Awaited<ReturnType<typeof connectPeer>>;

/** An SDK client that answers every question from a script, and keeps what it is asked and told. */
export async function connectPeer(
  kind: Kind,
  address: Address,
  capabilities = CAPABILITIES,
  prepare = (_client) => {},
) {
  const sdk = SDKS[kind[0]];
  const isStateless = kind === '2.x stateless';
  const versionNegotiation = isStateless ? { mode: { pin: '2026-07-28' } } : undefined;
  const client = new sdk.Client({ name: 'parity', version: '1.0.0' }, { capabilities, versionNegotiation });
  const questions = [];
  const notifications = [];
  const answer = (topic: string, reply: (params) => object) =>
    capabilities[topic] &&
    client.setRequestHandler(sdk[topic], ({ params }) => {
      questions.push(params);
      return reply(params);
    });
  answer('sampling', () => SAMPLE);
  answer('elicitation', ({ mode }) => ({ action: 'accept', ...(mode !== 'url' && { content: { name: 'Zoë' } }) }));
  prepare(client);

  const transport = transportTo(sdk, address);
  await client.connect(transport);
  // Taken off the wire, since an SDK drops progress that arrives together with its result.
  const deliver = transport.onmessage;
  transport.onmessage = (message, ...rest) => {
    if (!('id' in message)) notifications.push(message);
    deliver(message, ...rest);
  };
  return {
    client,
    isStateless,
    questions,
    /** The parameters of each notification of one kind so far. */
    heard: (topic: string) =>
      notifications.filter(({ method }) => method === `notifications/${topic}`).map(({ params }) => params),
    callTool: (params: object, options?: object) =>
      kind === '1.x' ? client.callTool(params, undefined, options) : client.callTool(params, options),
    [Symbol.asyncDispose]: () => client.close(),
  };
}

function transportTo(sdk, { transport, command, args, env, url, token }: Address) {
  if (transport === 'stdio') return new sdk.stdio({ command, args, env, stderr: 'ignore' });
  return new sdk[transport](new URL(url), {
    requestInit: { headers: token ? { authorization: `Bearer ${token}` } : {} },
  });
}
