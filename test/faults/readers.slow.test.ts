import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { redeem } from '../support/page-api.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { call, HEAP_CAP, MIB } from './support.ts';

let hub: TestHub;
let authorization: string;

beforeAll(async () => {
  hub = await TestHub.start({ env: HEAP_CAP });
  await addUnruly(hub, 'work', {}, { keepRunning: true });
  authorization = `Bearer ${(await hub.api.tokens.create.mutate({ client: 'script' })).token}`;
});
afterAll(() => hub.dispose());

/** Gives the response once its headers are in, and reads nothing of it. */
async function unread(path, body?, headers = {}) {
  const options = { method: body ? 'POST' : 'GET', agent: false, headers: { authorization, ...headers } };
  const [response] = await once(request(hub.url + path, options).end(body && JSON.stringify(body)), 'response');
  return response.on('error', () => {});
}

const rpc = (method, params) => ({ jsonrpc: '2.0', id: 1, method, params });
const big = { name: 'work_big', arguments: { bytes: 12 * MIB } };
const okCalls = async () => (await hub.api.calls.count.query({ filter: { tool: 'work_big' } })).ok ?? 0;

test('clients that stop reading share one allowance, however many connections they have', async () => {
  await using bridge = await connectRaw(hub, 'stalled');
  bridge.child.stdout.pause();
  const lost = [1, 2].map(() => bridge.call(big.name, big.arguments));
  await expect.poll(okCalls).toBe(2);

  const session = { 'mcp-session-id': (await unread('/mcp', rpc('initialize', {}))).headers['mcp-session-id'] };
  const streamable = await unread('/mcp', rpc('tools/call', big), session);
  const sse = await unread('/sse');
  await once(sse, 'readable');
  await unread(/data: (.*)/.exec(sse.read())[1], rpc('tools/call', big));
  await expect.poll(okCalls).toBe(4);

  // The second answer waits behind one that never comes, so it has no socket of its own yet.
  const pipelined = connect(new URL(hub.url).port, '127.0.0.1').on('error', () => {});
  const closed = once(pipelined.resume(), 'close');
  for (const [tool, body] of Object.entries({ work_hang: '{}', work_big: JSON.stringify(big.arguments) })) {
    const headers = `host: ${new URL(hub.url).host}\r\nauthorization: ${authorization}\r\ncontent-length: ${body.length}`;
    pipelined.write(`POST /tools/${tool} HTTP/1.1\r\n${headers}\r\n\r\n${body}`);
  }
  await expect.poll(okCalls).toBe(5);

  const rest = [];
  while (rest.length < 23) rest.push(await unread('/tools/work_big', big.arguments));
  for (const response of [streamable, sse, rest[0]]) await expect(text(response)).rejects.toThrow('aborted');
  await closed;
  expect((await text(rest.at(-1))).length).toBeGreaterThan(12 * MIB);
  for (const response of rest) response.destroy();

  // Its client reads again, learns what it missed, and carries on.
  bridge.child.stdout.resume();
  expect((await Promise.all(lost)).at(-1).error.message).toContain('may have run');
  expect(await bridge.json('work_echo')).toEqual({});
  expect((await hub.api.hub.state.query()).pid).toBe(hub.pid);
}, 300_000);

test('a page or a command that stops reading its events is cut off, and told why', async () => {
  const key = await (await redeem(await hub.api.hub.link.mutate())).text();
  const headers = { 'x-patchbay-key': key, 'trpc-accept': 'application/jsonl', 'content-type': 'application/json' };
  const page = await unread('/api/hub.events?batch=1', {}, headers);
  await call(hub, 'work_echo');
  const follower = hub.spawn(['log', '--follow', '--limit', '1']);
  await once(follower.stdout, 'data');
  follower.kill('SIGSTOP');

  // Every change sends the whole state, which this server makes large.
  const source = { type: 'command', command: 'true', args: Array(1000).fill('a b '.repeat(250)) };
  await hub.api.servers.add.mutate({ id: 'long', source, options: { enabled: false } });
  const reader = (await hub.api.hub.events.query())[Symbol.asyncIterator]();
  for (let change = 0; change < 30; change++) {
    const theme = change % 2 ? 'dark' : 'light';
    await hub.api.hub.set.mutate({ theme });
    while ((await reader.next()).value.state?.theme !== theme);
  }
  await reader.return();

  const why = 'not being read, and ended at the limit of 16 MiB';
  expect((await text(page)).slice(-1000)).toContain(why);
  follower.kill('SIGCONT');
  expect(await text(follower.stderr)).toContain(why);
});
