import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { handshakeClient, textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { fromServers } from '../support/own-tools.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly, sharedHub, unruly } from '../support/unruly.ts';

const hub = sharedHub();
const TOOL_NAME = /^[A-Za-z][A-Za-z0-9_]{0,44}$/;
const CHANGED = 'notifications/tools/list_changed';
const offering = (...names) => ({
  onlyTools: true,
  tools: names.map((name) => ({ name, inputSchema: { type: 'object' } })),
});
const reached = (client, names) => Promise.all(names.map(async (name) => (await client.json(name)).name));

test('fault 8: two servers with the same tool each get their own calls', async () => {
  await addUnruly(hub(), 'docs', offering('search'));
  await addUnruly(hub(), 'mail', offering('search'));
  await using client = await connectRaw(hub());
  expect(await client.toolNames()).toEqual(['docs_search', 'mail_search']);
  expect([(await client.json('docs_search')).label, (await client.json('mail_search')).label]).toEqual([
    'docs',
    'mail',
  ]);
});

test('fault 9: odd names come out valid and distinct, and still route', async () => {
  const own = ['a.b', 'a:b', 'a_b', '検索', '設定'];
  await addUnruly(hub(), 'odd-one', offering(...own));
  await using client = await connectRaw(hub());
  const names = await client.toolNames();
  expect(names).toEqual(own.map(() => expect.stringMatching(TOOL_NAME)));
  expect(names[2]).toBe('odd_one_a_b');
  expect(await reached(client, names)).toEqual(own);
});

test('fault 10: long names are shortened, and are the same after a restart', async () => {
  const own = ['1', '2'].map((end) => `${'long'.repeat(25).slice(1)}${end}`);
  await using restarting = await TestHub.start();
  await addUnruly(restarting, 'wordy', offering(...own));
  const names = fromServers(await restarting.json(['tools'])).map(({ name }) => name);
  expect(names).toEqual(own.map(() => expect.stringMatching(TOOL_NAME)));
  await restarting.stop();
  await using client = await connectRaw(restarting);
  expect(await client.toolNames()).toEqual(names);
  expect(await reached(client, names)).toEqual(own);
});

test('fault 11: a bad schema is repaired or withheld alone, with the reason, and a 1.x client takes the list', async () => {
  const tools = [
    { name: 'good', inputSchema: { type: 'object', properties: { word: { type: 'string' } } } },
    { name: 'no_items', inputSchema: { type: 'object', properties: { tags: { type: 'array' } } } },
    { name: 'no_schema' },
    { name: 'odd_argument', inputSchema: { type: 'object', properties: { 'filter[name]': { type: 'string' } } } },
    { name: 'hopeless', inputSchema: { type: 'string' } },
  ];
  const { view } = await addUnruly(hub(), 'mixed', { onlyTools: true, tools });
  expect(view).toMatchObject({ tools: 4, withheldTools: 1 });
  await using client = await handshakeClient(hub());
  expect(fromServers((await client.listTools()).tools).map(({ inputSchema }) => inputSchema)).toEqual([
    tools[0].inputSchema,
    { type: 'object', properties: { tags: { type: 'array', items: {} } } },
    { type: 'object' },
    { type: 'object', properties: { filter_name_: { type: 'string' } } },
  ]);
  const renamed = await client.callTool({ name: 'mixed_odd_argument', arguments: { filter_name_: 'x' } });
  expect(JSON.parse(textOf(renamed)).given).toEqual({ 'filter[name]': 'x' });
  expect((await hub().run(['tools', '--all'])).stdout).toMatch(/mixed_hopeless: .*root has the type "string"/);
  expect(textOf(await client.callTool({ name: 'mixed_hopeless' }))).toMatch(/^WITHHELD/);
});

describe('fault 12', () => {
  test('every page of every list is read', async () => {
    const many = (make) => Array.from({ length: 60 }, (_, index) => ({ name: `n${index}`, ...make(index) }));
    const flags = {
      prompts: many(() => ({})),
      resources: many((n) => ({ uri: `x://${n}` })),
      templates: many((n) => ({ uriTemplate: `y://${n}/{id}` })),
    };
    await addUnruly(hub(), 'paged', { onlyTools: true, toolCount: 250, pageSize: 50, ...flags });
    const lists = await hub().api.tools.offered.query();
    expect(Object.values({ ...lists, tools: fromServers(lists.tools) }).map((list) => list.length)).toEqual([
      250, 60, 60, 60,
    ]);
  });

  test('a repeating cursor ends the reading, with a warning', async () => {
    const server = await addUnruly(hub(), 'loop', {
      onlyTools: true,
      toolCount: 250,
      pageSize: 50,
      repeatCursor: true,
    });
    expect(server.view).toMatchObject({
      state: 'running',
      tools: 50,
      warnings: expect.arrayContaining([expect.stringContaining('tools/list repeats a cursor')]),
    });
    expect(server.events('tools/list')).toHaveLength(2);
  });

  test('a server is held to 10,000 tools', async () => {
    await addUnruly(hub(), 'vast', { onlyTools: true, toolCount: 10_050 });
    await expect
      .poll(() => hub().api.servers.get.query({ id: 'vast' }))
      .toMatchObject({ tools: 10_000, warnings: [expect.stringContaining('limit of 10,000')] });
  });
});

test('fault 13: a connected client hears once of each server that is added or switched', async () => {
  await using client = await connectRaw(hub());
  await addUnruly(hub(), 'late', offering('one'));
  await expect.poll(() => client.heard(CHANGED)).toHaveLength(1);
  expect(await client.toolNames()).toEqual(['late_one']);
  await hub().json(['disable', 'late']);
  await expect.poll(() => client.heard(CHANGED)).toHaveLength(2);
  expect(await client.toolNames()).toEqual([]);
  await hub().json(['enable', 'late']);
  await expect.poll(() => client.heard(CHANGED)).toHaveLength(3);
  expect(await client.toolNames()).toEqual(['late_one']);
  expect(client.received.filter(({ method }) => method)).toHaveLength(3);
});

test('fault 14: a burst of fifty notices is one change for clients, read only from that server', async () => {
  const server = await addUnruly(hub(), 'growing');
  const bystander = await addUnruly(hub(), 'still');
  await using client = await connectRaw(hub());
  await client.call('growing_grow', { name: 'fresh', notices: 50 });
  await expect.poll(() => client.heard(CHANGED)).toHaveLength(1);
  expect((await client.json('growing_fresh')).name).toBe('fresh');
  expect(client.heard(CHANGED)).toHaveLength(1);
  expect(server.events('tools/list').length).toBeLessThan(10);
  expect(bystander.events('tools/list')).toHaveLength(1);
});

test('fault 15: a late server and a silent one hold up no list, and the late one is announced', async () => {
  const gate = join(hub().folder, 'gate-15');
  await addUnruly(hub(), 'healthy', offering('one'));
  const late = unruly(hub(), 'late', { ...offering('one'), waitFor: gate });
  const silent = unruly(hub(), 'silent', { silent: true });
  await expect.poll(() => [...late.pids(), ...silent.pids()]).toHaveLength(2);
  await using client = await connectRaw(hub());
  expect(await client.toolNames()).toEqual(['healthy_one']);
  expect((await silent.added).state).toBe('starting');
  writeFileSync(gate, '');
  await expect.poll(() => client.heard(CHANGED)).toHaveLength(1);
  expect(await client.toolNames()).toEqual(['healthy_one', 'late_one']);
});

test("instructions are merged under their servers' ids", async () => {
  await addUnruly(hub(), 'one', { instructions: 'Be brief.' });
  await addUnruly(hub(), 'two', { instructions: 'Be kind.' });
  await using client = await handshakeClient(hub());
  expect(client.getInstructions()).toMatch(/Server "one".*Be brief\..*Server "two".*Be kind\./s);
});

test('colliding resources, templates, links and prompts each lead to their own server', async () => {
  const flags = {
    resources: [{ uri: 'file:///readme', name: 'readme' }],
    templates: [{ uriTemplate: 'row://{id}', name: 'row' }],
    prompts: [{ name: 'plan' }],
  };
  await addUnruly(hub(), 'left', flags);
  const right = await addUnruly(hub(), 'right', flags);
  await using client = await connectRaw(hub());
  const ask = async (method, params?) => (await client.request(method, params)).result;
  const read = async (uri) => (await ask('resources/read', { uri })).contents[0];

  const uris = (await ask('resources/list')).resources.map(({ uri }) => uri);
  expect(await Promise.all(uris.map(read))).toEqual([
    { uri: 'file:///readme', text: 'left read file:///readme' },
    { uri: uris[1], text: 'right read file:///readme' },
  ]);
  const templates = (await ask('resources/templates/list')).resourceTemplates.map(({ uriTemplate }) => uriTemplate);
  expect((await read(templates[1].replace('{id}', '7'))).text).toBe('right read row://7');
  expect(
    (await ask('completion/complete', { ref: { type: 'ref/resource', uri: templates[1] } })).completion.values,
  ).toEqual(['right', 'row://{id}']);
  expect(
    (await ask('completion/complete', { ref: { type: 'ref/prompt', name: 'right_plan' } })).completion.values,
  ).toEqual(['right', 'plan']);

  const { content } = await client.call('right_give', {
    result: { content: [{ type: 'resource_link', uri: 'row://9', name: 'nine' }] },
  });
  expect((await read(content[0].uri)).text).toBe('right read row://9');

  await ask('resources/subscribe', { uri: uris[1] });
  for (const id of ['left', 'right'])
    await client.call(`${id}_announce`, {
      method: 'notifications/resources/updated',
      params: { uri: 'file:///readme' },
    });
  expect(client.heard('notifications/resources/updated').map(({ params }) => params.uri)).toEqual([uris[1]]);
  await ask('resources/unsubscribe', { uri: uris[1] });
  await expect.poll(() => right.events('resources/unsubscribe')).toMatchObject([{ uri: 'file:///readme' }]);
});
