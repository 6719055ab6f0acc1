import { vi } from 'vitest';
import type { TestHub } from '../support/hub.ts';

/** The address that the suite expects. Nobody fetches it. */
const CLIENT_METADATA_URL = 'https://conformance-test.local/client-metadata.json';
/** The hub never signs in by itself, so this is how often the person is willing to. */
const MOST_SIGN_INS = 3;

export interface Scenario {
  name: string;
  url: string;
  context: { client_id?: string; client_secret?: string; toolCalls?: object[] };
}

/** Does what a person would: adds the server, signs in when asked, and uses all that it offers. It speaks no MCP or OAuth. */
export async function drive(hub: TestHub, id: string, { name, url, context }: Scenario): Promise<void> {
  const { servers } = hub.api;
  const oauth = {
    clientId: context.client_id,
    clientMetadataUrl: name === 'auth/basic-cimd' ? CLIENT_METADATA_URL : undefined,
  };
  const secrets = context.client_secret ? { oauthClientSecret: context.client_secret } : {};
  const state = async () => (await servers.get.query({ id })).state;
  await servers.add.mutate({ id, source: { type: 'url', url, oauth }, secrets });
  try {
    for (let signIns = 0; ; signIns++) {
      await vi.waitUntil(async () => (await state()) !== 'starting', { timeout: 20_000 });
      const failure = (await state()) === 'running' ? await useServer(hub, id, context).catch((error) => error) : null;
      const server = await servers.get.query({ id });
      if (server.state === 'running' && !failure) return;
      if (server.state !== 'needs-sign-in' || signIns === MOST_SIGN_INS)
        throw new Error(`${server.state}: ${failure?.message ?? JSON.stringify(server.failure)}`);
      await signIn(hub, id);
    }
  } finally {
    await servers.remove.mutate({ id });
  }
}

async function signIn(hub: TestHub, id: string): Promise<void> {
  for await (const event of await hub.api.servers.signIn.mutate({ id })) {
    // The browser's part: the suite's sign-in page redirects straight to the hub.
    if (event.type === 'link') await (await fetch(event.url)).text();
  }
}

async function useServer(hub: TestHub, server: string, { toolCalls }: Scenario['context']): Promise<void> {
  async function request(method: string, params = {}) {
    for await (const event of await hub.api.inspector.request.mutate({ client: 'cli', server, method, params })) {
      if (event.type === 'question')
        await hub.api.inspector.answer.mutate({ id: event.question.id, result: { action: 'accept', content: {} } });
      if (event.type === 'error') throw new Error(event.error.message);
      if (event.type === 'result' && event.result.isError) throw new Error(event.result.content[0].text);
      if (event.type === 'result') return event.result;
    }
  }
  const { tools } = await request('tools/list');
  for (const call of toolCalls ?? tools.map(callOf)) await request('tools/call', call);
  for (const { uri } of (await request('resources/list')).resources) await request('resources/read', { uri });
  for (const { name } of (await request('prompts/list')).prompts) await request('prompts/get', { name });
}

function callOf({ name, inputSchema: { required = [], properties } }) {
  const values = required.map((key) => [key, properties[key].type === 'number' ? 2 : 'some text']);
  return { name, arguments: Object.fromEntries(values) };
}
