import { expect, test } from 'vitest';
import { unrulyHttp } from '../fixtures/unruly-http.ts';
import { pageApi } from '../support/page-api.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly, addUrl, isAlive, sharedHub } from '../support/unruly.ts';

const hub = sharedHub();
const ABLE = { elicitation: {}, roots: { listChanged: true } };
const QUESTION = {
  method: 'elicitation/create',
  params: { message: 'Sure?', requestedSchema: { type: 'object', properties: {} } },
};

async function answer(client, method, result) {
  await expect.poll(() => client.heard(method)).toHaveLength(1);
  client.send({ id: client.heard(method)[0].id, result });
}

/** Two clients, of which the bystander has a call in flight. */
async function twoClients(server, id) {
  const stack = new AsyncDisposableStack();
  const bystander = stack.use(await connectRaw(hub(), 'bystander', ABLE));
  const asker = stack.use(await connectRaw(hub(), 'asker', ABLE));
  bystander.call(`${id}_hang`);
  await expect.poll(() => server.events('tools/call')).toHaveLength(1);
  return Object.assign(stack, { bystander, asker });
}

test('a question goes only to the client whose call caused it', async () => {
  await addUnruly(hub(), 'curious');
  await using idle = await connectRaw(hub(), 'idle', ABLE);
  await using asker = await connectRaw(hub(), 'asker', ABLE);
  const result = asker.json('curious_ask', QUESTION);
  await answer(asker, QUESTION.method, { action: 'accept' });
  expect(await result).toEqual({ action: 'accept' });
  expect(idle.heard(QUESTION.method)).toEqual([]);
});

test('over HTTP, the response stream tells whose question it is, even with two clients at work', async () => {
  await using remote = await unrulyHttp();
  await addUrl(hub(), 'remote', `${remote.origin}/mcp`);
  await using clients = await twoClients(remote, 'remote');
  const result = clients.asker.json('remote_ask', QUESTION);
  await answer(clients.asker, QUESTION.method, { action: 'decline' });
  expect(await result).toEqual({ action: 'decline' });
  expect(clients.bystander.heard(QUESTION.method)).toEqual([]);
});

test('a question whose cause is unknown is refused, or put to the person while a page is open', async () => {
  await using clients = await twoClients(await addUnruly(hub(), 'vague'), 'vague');
  expect((await clients.asker.json('vague_ask', QUESTION)).error.message).toContain('cannot tell which client');

  const page = new AbortController();
  const events = await (await pageApi(hub())).hub.events.query(undefined, { signal: page.signal });
  await events[Symbol.asyncIterator]().next();
  const result = clients.asker.json('vague_ask', QUESTION);
  await expect.poll(() => hub().json(['questions'])).toMatchObject([{ server: 'vague', ...QUESTION }]);
  const [{ id }] = await hub().json(['questions']);
  await hub().json(['answer', id, '{"action": "accept"}']);
  page.abort();
  expect(await result).toEqual({ action: 'accept' });
  expect([...clients.asker.heard(QUESTION.method), ...clients.bystander.heard(QUESTION.method)]).toEqual([]);
});

test('a client that cannot answer is not asked, and the server is told why', async () => {
  await addUnruly(hub(), 'curious');
  await using plain = await connectRaw(hub(), 'plain');
  expect((await plain.json('curious_ask', QUESTION)).error.message).toContain('"plain" does not support');
  expect(plain.heard(QUESTION.method)).toEqual([]);
});

test('a shared server is neither offered nor given roots', async () => {
  const server = await addUnruly(hub(), 'shared');
  await using client = await connectRaw(hub(), 'editor', ABLE);
  expect((await client.json('shared_ask', { method: 'roots/list' })).error.message).toContain(
    'Set it to run per client',
  );
  expect(server.events('initialize')[0].capabilities).not.toHaveProperty('roots');
  expect(client.heard('roots/list')).toEqual([]);
});

test("a per-client server gets each client's own roots and their changes, and ends with its client", async () => {
  const server = await addUnruly(hub(), 'own', {}, { perClient: true });
  await using first = await connectRaw(hub(), 'first', ABLE);
  await using second = await connectRaw(hub(), 'second', ABLE);
  for (const [client, uri] of [
    [first, 'file:///one'],
    [second, 'file:///two'],
  ]) {
    const result = client.json('own_ask', { method: 'roots/list' });
    await answer(client, 'roots/list', { roots: [{ uri }] });
    expect(await result).toEqual({ roots: [{ uri }] });
  }
  const pids = [(await first.json('own_about')).pid, (await second.json('own_about')).pid];
  second.send({ method: 'notifications/roots/list_changed' });
  await expect.poll(() => server.events('notifications/roots/list_changed')).toMatchObject([{ pid: pids[1] }]);
  first.child.kill();
  await expect.poll(() => pids.map(isAlive)).toEqual([false, true]);
});
