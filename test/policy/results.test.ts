import { describe, expect, test } from 'vitest';
import { handshakeClient, textOf } from '../support/clients.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addFan, hubWithRules } from './support.ts';

const hub = hubWithRules();
const rule = (kind, details) => hub().api.rules.save.mutate({ kind, ...details });
const saying = (text, rest = {}) => ({ answerWith: { content: [{ type: 'text', text }], ...rest } });

async function withRole(name, role) {
  await hub().api.rules.addRole.mutate({ name: role });
  await hub().api.rules.setClient.mutate({ name, role });
  return connectRaw(hub(), name);
}

test("a note comes with a tool's results, for its role only, and is in no list", async () => {
  await addFan(hub());
  await using intern = await withRole('intern', 'junior');
  await using owner = await connectRaw(hub(), 'owner');
  await hub().json(['note', 'fan_get', 'Never quote this.', '--role', 'junior']);
  expect(JSON.stringify(await intern.request('tools/list'))).not.toContain('Never quote');
  expect(textOf(await intern.call('fan_get', saying('4')))).toBe('4\nNote from the user: Never quote this.');
  expect([textOf(await intern.call('fan_set', saying('4'))), textOf(await owner.call('fan_get', saying('4')))]).toEqual(
    ['4', '4'],
  );
});

describe('masking', () => {
  const RECORD = { owner: 'ada@example.com', salary: 91_000, card: '4111 1111 1111 1111', speed: 4 };

  test('takes fields and patterns out of text and structured results, which a 1.x client still accepts', async () => {
    await addFan(hub());
    await hub().json(['mask', 'fan_*', '--field', 'salary', '--field', 'owner', '--client', 'guest']);
    await hub().json(['mask', '*', '--find', 'card', '--partly', '--client', 'guest']);
    await using guest = await handshakeClient(hub(), 'guest');
    await using owner = await connectRaw(hub(), 'owner');
    await guest.listTools();
    const given = saying(JSON.stringify(RECORD), { structuredContent: RECORD });
    const left = { card: '••••1111', speed: 4 };
    expect(await guest.callTool({ name: 'fan_get', arguments: given })).toEqual(
      saying(JSON.stringify(left), { structuredContent: left }).answerWith,
    );
    expect(await owner.call('fan_get', given)).toEqual(given.answerWith);
  });

  test('also covers errors, progress, log messages, resources and what a cap sets aside', async () => {
    await addFan(hub(), { label: RECORD.owner, resources: [{ uri: 'fan://state', name: 'state' }] });
    await rule('mask', { server: 'fan', patterns: ['email'] });
    await rule('cap', { tools: 'fan_get', bytes: 100 });
    await using client = await connectRaw(hub());
    await client.call('fan_fail', { code: 1, message: `No ${RECORD.owner}` });
    await client.call('fan_announce', {
      method: 'notifications/message',
      params: { level: 'info', data: { to: RECORD.owner } },
    });
    await Promise.all(
      [1, 2].map((progressToken) =>
        client.request('tools/call', { name: 'fan_pair', arguments: { word: RECORD.owner }, _meta: { progressToken } }),
      ),
    );
    await client.request('resources/read', { uri: 'fan://state' });
    const [uri] = /patchbay-result:\S+/.exec(
      textOf(await client.call('fan_get', saying(`${'x '.repeat(100)}${RECORD.owner}`))),
    );
    await client.request('resources/read', { uri });
    const everything = JSON.stringify(client.received);
    expect([everything.includes('example.com'), everything.match(/\[removed\]/g).length]).toEqual([false, 8]);
  });
});

test('a result past its cap is cut, and only the same client can read the rest', async () => {
  await addFan(hub());
  await hub().json(['cap', 'fan_*', '1kb']);
  await using client = await connectRaw(hub(), 'app');
  await using other = await connectRaw(hub(), 'other');
  const long = `a${'é'.repeat(2000)}`;
  expect(textOf(await client.call('fan_get', saying('short')))).toBe('short');
  const { content, structuredContent } = await client.call('fan_get', saying(long, { structuredContent: { long } }));
  const [uri] = /patchbay-result:\S+/.exec(content[1].text);
  const [rest, data] = (await client.request('resources/read', { uri })).result.contents;
  expect([
    Buffer.byteLength(content[0].text),
    content[0].text + rest.text,
    structuredContent,
    JSON.parse(data.text),
  ]).toEqual([999, long, undefined, { long }]);
  expect((await other.request('resources/read', { uri })).error.code).toBe(-32002);
});

test('a rate limit counts for each client, and says how long to wait', async () => {
  const fan = await addFan(hub());
  await hub().json(['limit', 'fan_set', '2', '1h']);
  await using eager = await connectRaw(hub(), 'eager');
  await using other = await connectRaw(hub(), 'other');
  for (const client of [eager, eager, other]) await client.call('fan_set');
  expect(textOf(await eager.call('fan_set'))).toMatch(/^RATE_LIMITED: .*Try again in 3\d{3} seconds/);
  await eager.call('fan_get');
  expect(fan.runs()).toBe(4);
});

test('the cache serves read-only tools within a role, until it ends or the server is changed', async () => {
  const fan = await addFan(hub());
  await using first = await withRole('first', 'team');
  await using second = await withRole('second', 'team');
  await using outsider = await connectRaw(hub(), 'outsider');
  await hub().json(['cache', 'fan_*', '1h']);
  const runsAfter = async (client, tool, given?) => (await client.call(tool, given)) && fan.runs();
  expect(await runsAfter(first, 'fan_get', { a: 1, b: 2 })).toBe(1);
  expect(await runsAfter(second, 'fan_get', { b: 2, a: 1 })).toBe(1);
  expect(await runsAfter(outsider, 'fan_get', { a: 1, b: 2 })).toBe(2);
  expect([await runsAfter(first, 'fan_set'), await runsAfter(first, 'fan_set')]).toEqual([3, 4]);
  expect(await runsAfter(first, 'fan_get', { a: 1, b: 2 })).toBe(5);
  await rule('cache', { tools: 'fan_*', seconds: 0.05 });
  expect(await runsAfter(first, 'fan_get')).toBe(6);
  await expect.poll(() => runsAfter(first, 'fan_get')).toBe(7);
});

test('an identical call is refused within its window, unless repeating it is harmless', async () => {
  const fan = await addFan(hub());
  await hub().json(['once', 'fan_*', '1h']);
  await using client = await connectRaw(hub());
  const twins = await Promise.all([1, 2].map(() => client.call('fan_set', { speed: 1 })));
  expect(twins.map(({ isError }) => isError)).toEqual([undefined, true]);
  expect(textOf(await client.call('fan_set', { speed: 1 }))).toMatch(/^DUPLICATE/);
  for (const [tool, given] of [['fan_set', { speed: 2 }], ['fan_get'], ['fan_get']]) await client.call(tool, given);
  expect(fan.runs()).toBe(4);
});

describe('the circuit breaker', () => {
  test("opens after time-outs in a row, not after a tool's own errors, and closes after a trial succeeds", async () => {
    const fan = await addFan(hub(), {}, { timeoutSeconds: 0.05, breakerFailures: 2, breakerSeconds: 3600 });
    const change = (options) => hub().api.servers.change.mutate({ id: 'fan', options });
    await using client = await connectRaw(hub());
    await Promise.all([1, 2, 3].map(() => client.call('fan_hang')));
    await client.call('fan_hang');
    expect(textOf(await client.call('fan_echo'))).toMatch(
      /^CIRCUIT_OPEN: Server "fan" failed 2 times.*gave no answer.*Try again in 3\d{3} seconds/,
    );
    await expect.poll(fan.runs).toBe(4);

    await change({ timeoutSeconds: 60, breakerSeconds: 0.001 });
    void client.call('fan_hang', {}, 'trial');
    await expect.poll(fan.runs).toBe(5);
    expect(textOf(await client.call('fan_echo'))).toMatch(/^CIRCUIT_OPEN/);
    client.send({ method: 'notifications/cancelled', params: { requestId: 'trial' } });
    await expect.poll(async () => textOf(await client.call('fan_echo'))).toBe('{}');
    await change({ breakerSeconds: 3600 });
    for (const _error of [1, 2, 3]) await client.call('fan_get', saying('No.', { isError: true }));
    expect(await client.json('fan_echo')).toEqual({});
  });

  test("counts a tool's own errors if set, and a restart closes it", async () => {
    await addFan(hub(), {}, { breakerFailures: 2, breakerCountsErrors: true });
    await using client = await connectRaw(hub());
    for (const _error of [1, 2]) await client.call('fan_get', saying('No.', { isError: true }));
    expect(textOf(await client.call('fan_echo'))).toMatch(/^CIRCUIT_OPEN/);
    await hub().api.servers.restart.mutate({ id: 'fan' });
    expect(await client.json('fan_echo')).toEqual({});
  });
});
