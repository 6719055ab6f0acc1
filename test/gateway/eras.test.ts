import { join } from 'node:path';
import { CreateMessageRequestSchema, ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { handshakeClient, statelessClient, textOf } from '../support/clients.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { rawClient } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';

const FORM = {
  mode: 'form',
  message: 'Which colour?',
  requestedSchema: { type: 'object', properties: { colour: { type: 'string' } } },
};
const CHOSEN = { action: 'accept', content: { colour: 'teal' } };
const SAMPLE = { messages: [{ role: 'user', content: { type: 'text', text: 'Hello?' } }], maxTokens: 5 };
const SAMPLED = { role: 'assistant', model: 'none', content: { type: 'text', text: 'Hello.' } };
const CAPABILITIES = { elicitation: { form: {} }, sampling: {} };

const SERVERS = {
  handshake: (hub) =>
    addUnruly(hub, 'era', {
      instructions: 'Mind the step.',
      resources: [{ uri: 'note://one', name: 'one' }],
      prompts: [{ name: 'greet' }],
    }),
  stateless: (hub) => hub.json(['add', 'era', '--', process.execPath, join(ROOT, 'test/fixtures/stateless-server.ts')]),
};

/** The two SDKs behind the few calls in which they differ. */
const CLIENTS = {
  async handshake(hub, hear) {
    const client = await handshakeClient(hub, 'old', CAPABILITIES, (each) => {
      each.setRequestHandler(ElicitRequestSchema, (request) => hear(request) && CHOSEN);
      each.setRequestHandler(CreateMessageRequestSchema, (request) => hear(request) && SAMPLED);
      each.fallbackNotificationHandler = hear;
    });
    await client.setLoggingLevel('warning');
    return {
      client,
      call: (params, options?) => client.callTool(params, undefined, options),
      watch: (uri) => client.subscribeResource({ uri }),
    };
  },
  async stateless(hub, hear) {
    const client = await statelessClient(hub, 'new', CAPABILITIES, (each) => {
      each.setRequestHandler('elicitation/create', (request) => hear(request) && CHOSEN);
      each.setRequestHandler('sampling/createMessage', (request) => hear(request) && SAMPLED);
      for (const name of ['message', 'tools/list_changed', 'resources/updated'])
        each.setNotificationHandler(`notifications/${name}`, hear);
    });
    await client.listen({ toolsListChanged: true });
    const _meta = { 'io.modelcontextprotocol/logLevel': 'warning' };
    return {
      client,
      call: (params, options?) => client.callTool({ ...params, _meta }, options),
      watch: (uri) => client.listen({ resourceSubscriptions: [uri] }),
    };
  },
};

describe.each(Object.keys(SERVERS))('a %s server', (serverEra) => {
  let hub: TestHub;
  beforeAll(async () => {
    hub = await TestHub.start();
    await SERVERS[serverEra](hub);
    const revision = serverEra === 'stateless' ? '2026-07-28' : '2025-11-25';
    await vi.waitUntil(
      async () => (await hub.api.servers.get.query({ id: 'era' })).about?.revision === revision,
      30_000,
    );
  });
  afterAll(() => hub.dispose());

  describe.each(Object.keys(CLIENTS))('and a %s client', (clientEra) => {
    const messages = [];
    const heard = (method) => messages.filter((message) => message.method === method).map(({ params }) => params);
    let peer: Awaited<ReturnType<typeof CLIENTS.handshake>>;
    beforeAll(async () => {
      peer = await CLIENTS[clientEra](hub, async (message) => messages.push(message));
    });
    afterAll(() => peer.client.close());
    const call = async (name, given) => JSON.parse(textOf(await peer.call({ name: `era_${name}`, arguments: given })));

    test('share instructions, tools, resources, prompts and completion', async () => {
      const { client } = peer;
      expect(client.getInstructions()).toContain('Mind the step.');
      expect(await call('echo', { word: 'hi' })).toEqual({ word: 'hi' });
      expect((await client.listResources()).resources).toEqual([{ uri: 'note://one', name: 'one' }]);
      expect((await client.readResource({ uri: 'note://one' })).contents).toEqual([
        { uri: 'note://one', text: 'era read note://one' },
      ]);
      const { messages: prompt } = await client.getPrompt({ name: 'era_greet', arguments: { who: 'you' } });
      expect(JSON.parse(prompt[0].content.text)).toMatchObject({ name: 'greet', arguments: { who: 'you' } });
      const { completion } = await client.complete({
        ref: { type: 'ref/prompt', name: 'era_greet' },
        argument: { name: 'who', value: '' },
      });
      expect(completion.values).toEqual(['era', 'greet']);
    });

    test('pass a question and its answer', async () => {
      expect(await call('ask', { method: 'elicitation/create', params: FORM })).toEqual(CHOSEN);
      expect(await call('ask', { method: 'sampling/createMessage', params: SAMPLE })).toEqual(SAMPLED);
      expect([heard('elicitation/create'), heard('sampling/createMessage')]).toMatchObject([[FORM], [SAMPLE]]);
    });

    test('pass progress', async () => {
      const steps = [];
      await peer.call(
        { name: 'era_slow', arguments: { steps: 20, everyMs: 20 } },
        { onprogress: ({ progress }) => steps.push(progress) },
      );
      // The SDKs drop progress that arrives together with the result.
      expect(steps.slice(0, 2)).toEqual([1, 2]);
    });

    test("pass log messages at the client's level", async () => {
      for (const level of ['info', 'error'])
        await peer.call({
          name: 'era_announce',
          arguments: { method: 'notifications/message', params: { level, data: 'Hm.' } },
        });
      await expect.poll(() => heard('notifications/message')).toMatchObject([{ level: 'error', data: 'Hm.' }]);
    });

    test('pass changes of a list and of a resource', async () => {
      await peer.call({ name: 'era_grow', arguments: { name: clientEra, notices: 1 } });
      await expect.poll(() => heard('notifications/tools/list_changed')).toHaveLength(1);
      expect((await peer.client.listTools()).tools.map(({ name }) => name)).toContain(`era_${clientEra}`);
      await peer.watch('note://one');
      await peer.call({
        name: 'era_announce',
        arguments: { method: 'notifications/resources/updated', params: { uri: 'note://one' } },
      });
      await expect.poll(() => heard('notifications/resources/updated')).toMatchObject([{ uri: 'note://one' }]);
    });
  });
});

test('every revision with a handshake works on both sides, also with servers that ignore or die at a probe', async () => {
  await using hub = await TestHub.start();
  const habits = {
    '2024-11-05': { exitOnProbe: true },
    '2025-03-26': { ignoreUnknown: true },
    '2025-06-18': {},
    '2025-11-25': {},
  };
  for (const [revision, flags] of Object.entries(habits)) {
    const id = `r${revision.replaceAll('-', '')}`;
    await addUnruly(hub, id, { revision, ...flags });
    await expect.poll(async () => (await hub.api.servers.get.query({ id })).about?.revision).toBe(revision);
    await using client = rawClient(hub);
    expect(
      (await client.request('initialize', { protocolVersion: revision, capabilities: {} })).result.protocolVersion,
    ).toBe(revision);
    expect(await client.json(`${id}_echo`, { revision })).toEqual({ revision });
    const result = { content: [{ type: 'resource_link', name: 'Notes', uri: 'file:///notes.txt' }] };
    const [link] = (await client.call(`${id}_give`, { result })).content;
    expect(link.type).toBe(revision < '2025-06-18' ? 'text' : 'resource_link');
    expect(link.text ?? link.uri).toContain('notes.txt');
  }
});
