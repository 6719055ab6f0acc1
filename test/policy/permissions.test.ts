import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { describe, expect, test } from 'vitest';
import { handshakeClient, textOf } from '../support/clients.ts';
import { pageApi } from '../support/page-api.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addFan, hubWithRules } from './support.ts';

const hub = hubWithRules();
const permit = (tools, action, scope = {}) => hub().api.rules.save.mutate({ kind: 'permit', tools, action, ...scope });
const waiting = async () => (await hub().api.hub.state.query()).approvals;
async function nextApproval() {
  await expect.poll(waiting).toHaveLength(1);
  return (await waiting())[0];
}

async function overHttp(path) {
  const { token } = await hub().api.tokens.create.mutate({ client: 'app' });
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StreamableHTTPClientTransport(new URL(path, hub().url), {
      requestInit: { headers: { authorization: `Bearer ${token}` } },
    }),
  );
  return Object.assign(client, { [Symbol.asyncDispose]: () => client.close() });
}

const GIVEN = { speed: 9, room: 'hall' };
const WAYS_IN = {
  bridge: async () => [await handshakeClient(hub(), 'app'), { name: 'fan_set', arguments: GIVEN }],
  HTTP: async () => [await overHttp('/mcp'), { name: 'fan_set', arguments: GIVEN }],
  '/mcp/<server>': async () => [await overHttp('/mcp/fan'), { name: 'set', arguments: GIVEN }],
  async 'search mode'() {
    await hub().api.rules.setClient.mutate({ name: 'app', searchMode: true });
    return [
      await handshakeClient(hub(), 'app'),
      { name: 'patchbay_call_tool', arguments: { name: 'fan_set', arguments: GIVEN } },
    ];
  },
  async 'a new name'() {
    await hub().api.tools.tune.mutate({ name: 'fan_set', tuning: { name: 'blow' } });
    return [await handshakeClient(hub(), 'app'), { name: 'blow', arguments: GIVEN }];
  },
};

test.each(Object.keys(WAYS_IN))(
  'by %s, nothing runs after a block, a denial, a time-out or a cancel, and one run follows approval',
  async (way) => {
    const fan = await addFan(hub());
    const [connected, params] = await WAYS_IN[way]();
    await using client = connected;
    const call = async (options?) => textOf(await client.callTool(params, undefined, options));

    await permit('fan_set', 'block');
    expect(await call()).toMatch(/^BLOCKED: .*block fan_set, for everyone/);

    await permit('fan_set', 'ask');
    const denied = call();
    await hub().api.approvals.deny.mutate(await nextApproval());
    expect(await denied).toMatch(/^DENIED/);

    const controller = new AbortController();
    const cancelled = call({ signal: controller.signal }).catch(() => 'cancelled');
    const { id } = await nextApproval();
    controller.abort();
    expect(await cancelled).toBe('cancelled');
    await expect.poll(waiting).toEqual([]);
    await expect(hub().api.approvals.approve.mutate({ id })).rejects.toThrow('No call');

    await hub().api.rules.set.mutate({ approvalSeconds: 0.05 });
    expect(await call()).toMatch(/^NOT_APPROVED: .*patchbay approvals/);
    expect(fan.runs()).toBe(0);

    await hub().api.rules.set.mutate({ approvalSeconds: 300 });
    const steps = [];
    const approved = call({ onprogress: ({ message }) => steps.push(message) });
    const approval = await nextApproval();
    expect(approval).toMatchObject({ client: 'app', server: 'fan', arguments: GIVEN });
    await expect.poll(() => steps[0]).toContain('patchbay approvals');
    await hub().api.approvals.approve.mutate(approval);
    expect(JSON.parse(await approved).given).toEqual(GIVEN);
    expect(fan.runs()).toBe(1);
  },
);

test('from the CLI: a condition asks only for some arguments, and the log names what decided', async () => {
  const fan = await addFan(hub());
  await hub().json(['permit', 'fan_*', 'ask', '--when', 'speed > 7', '--client', 'app']);
  await using client = await connectRaw(hub(), 'app');
  await client.call('fan_set', { speed: 7 });
  const fast = client.call('fan_set', { speed: '8' });
  await nextApproval();
  const [{ id, ...shown }] = await hub().json(['approvals']);
  expect(shown).toMatchObject({ client: 'app', tool: 'fan_set', arguments: { speed: '8' } });
  expect(fan.runs()).toBe(1);
  await hub().json(['approve', id]);
  await fast;
  expect((await hub().json(['log', '-n', '2'])).map(({ decisions }) => decisions)).toEqual([
    ['Allowed by the default'],
    ['Asked by the rule "ask before fan_* when speed > 7, for client app"', 'Approved once in the CLI'],
  ]);
  expect(await hub().json(['why', 'fan_set', '{"speed": 8}', '--client', 'other'])).toEqual({
    action: 'allow',
    by: 'the default',
  });
});

describe('an approval that lasts', () => {
  async function approveLasting(client, lasting) {
    const first = client.call('fan_set');
    await hub().api.approvals.approve.mutate({ id: (await nextApproval()).id, lasting });
    await first;
  }
  const decided = async (client) => (await hub().api.rules.explain.query({ client, tool: 'fan_set' })).action;

  test('is for that client and tool only, never lifts a block, and ends when the tool is set to ask again', async () => {
    const fan = await addFan(hub());
    await permit('*', 'ask');
    await using client = await connectRaw(hub(), 'app');
    await approveLasting(client, 'always');
    await client.call('fan_set');
    expect([fan.runs(), await decided('other')]).toEqual([2, 'ask']);
    expect((await hub().api.rules.explain.query({ client: 'app', tool: 'fan_get' })).action).toBe('ask');
    await hub().api.rules.setClient.mutate({ name: 'app', role: 'read-only' });
    expect(await decided('app')).toBe('block');
    await hub().api.rules.setClient.mutate({ name: 'app', role: null });
    await permit('fan_*', 'ask');
    expect(await decided('app')).toBe('ask');
  });

  test('for a while ends by itself', async () => {
    const fan = await addFan(hub());
    await permit('*', 'ask');
    await using client = await connectRaw(hub(), 'app');
    await approveLasting(client, 0.001);
    expect(fan.runs()).toBe(1);
    await expect.poll(() => decided('app')).toBe('ask');
  });
});

test('a block or a switch that comes while a call waits stops it', async () => {
  const fan = await addFan(hub());
  await permit('fan_*', 'ask');
  await using client = await connectRaw(hub());
  const switchedOff = client.call('fan_get');
  const approval = await nextApproval();
  await hub().api.tools.switch.mutate({ names: ['fan_get'], enabled: false });
  await hub().api.approvals.approve.mutate(approval);
  expect(textOf(await switchedOff)).toMatch(/^SWITCHED_OFF/);
  const blocked = client.call('fan_set');
  await nextApproval();
  await permit('fan_set', 'block');
  expect([textOf(await blocked), fan.runs()]).toEqual([expect.stringMatching(/^BLOCKED/), 0]);
});

test("a person's own click counts as approval, and a client that takes the inspector's name gets nothing by it", async () => {
  const fan = await addFan(hub());
  await permit('fan_set', 'ask');
  const page = await pageApi(hub());
  await Array.fromAsync(
    await page.inspector.request.mutate({ client: 'inspector', method: 'tools/call', params: { name: 'fan_set' } }),
  );
  await using impostor = await connectRaw(hub(), 'inspector');
  impostor.request('tools/call', { name: 'fan_set', byPerson: true, inputResponses: {} });
  await nextApproval();
  expect(fan.runs()).toBe(1);
});

test('the read-only role loses every other tool at once, and a blocked server takes its resources, prompts and instructions along', async () => {
  await addFan(hub(), {
    instructions: 'Go gently.',
    resources: [{ uri: 'fan://state', name: 'state' }],
    prompts: [{ name: 'cool' }],
  });
  await using client = await connectRaw(hub(), 'guest');
  await using other = await connectRaw(hub(), 'owner');
  await hub().json(['access', 'guest', '--role', 'read-only']);
  await expect.poll(() => client.heard('notifications/tools/list_changed')).toHaveLength(1);
  expect(await client.toolNames()).toEqual(['fan_get']);
  expect(textOf(await client.call('fan_set'))).toContain('by the role "read-only"');

  await permit('*', 'block', { server: 'fan', role: 'read-only' });
  const lists = await Promise.all(
    ['tools', 'resources', 'prompts'].map(async (name) => (await client.request(`${name}/list`)).result[name]),
  );
  expect(lists).toMatchObject([[{ name: 'automation_list_schedules' }], [], []]);
  for (const [method, params] of [
    ['resources/read', { uri: 'fan://state' }],
    ['resources/subscribe', { uri: 'fan://state' }],
    ['prompts/get', { name: 'fan_cool' }],
  ]) {
    expect((await client.request(method, params)).error.message).toContain('blocked for this client');
  }
  expect((await client.request('initialize', { protocolVersion: '2025-11-25' })).result.instructions).toBeUndefined();
  expect((await other.request('resources/list')).result.resources).toHaveLength(1);
  expect(other.received.filter(({ method }) => method)).toEqual([]);
});

test.each([
  [['permit', 'fan_[', 'block'], 'writes a choice as'],
  [['permit', 'my-fan_*', 'block'], 'tool names have "_"'],
  [['permit', '*', 'ask', '--when', 'speed >> 7'], 'is not a comparison'],
  [['permit', '*', 'ask', '--role', 'nobody'], 'There is no role "nobody"'],
  [['mask', '*', '--find', '/(a+)+$/'], 'could hang the hub'],
])('%j is refused when saved', async (args, cause) => {
  expect(await hub().run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  expect((await hub().api.rules.list.query()).rules).toEqual([]);
});
