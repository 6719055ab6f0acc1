import { describe, expect, test } from 'vitest';
import { handshakeClient, textOf } from '../support/clients.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly, sharedHub, stateOf } from '../support/unruly.ts';

const hub = sharedHub();
const MIB = 1024 * 1024;
const lastCall = async (tool) => (await hub().api.calls.records.query({ filter: { tool }, limit: 1 }))[0];

test('fault 16: progress reaches the caller under its own token, and keeps a call alive past the time-out', async () => {
  await addUnruly(hub(), 'patient', {}, { timeoutSeconds: 2 });
  await using client = await connectRaw(hub());
  const slow = { name: 'patient_slow', arguments: { steps: 30, everyMs: 100 } };
  const answers = await Promise.all([
    client.request('tools/call', { ...slow, _meta: { progressToken: 'mine' } }),
    client.request('tools/call', slow),
  ]);
  expect(answers.map(({ result }) => textOf(result))).toEqual(['done', 'done']);
  expect(client.heard('notifications/progress').map(({ params }) => params)).toEqual(
    Array.from({ length: 30 }, (_, index) => ({ progressToken: 'mine', progress: index + 1, total: 30 })),
  );
});

test('fault 17: a cancel ends only its own call upstream, and a disconnect ends the rest', async () => {
  const server = await addUnruly(hub(), 'busy');
  const cancelled = () => server.events('cancelled').map((entry) => entry.arguments.word);
  await using client = await connectRaw(hub());
  client.call('busy_hang', { word: 'first' }, 'a');
  client.call('busy_hang', { word: 'second' }, 'b');
  await expect.poll(() => server.events('tools/call')).toHaveLength(2);
  client.send({ method: 'notifications/cancelled', params: { requestId: 'b' } });
  await client.call('busy_echo');
  expect(cancelled()).toEqual(['second']);
  expect(await lastCall('busy_hang')).toMatchObject({ outcome: 'cancelled' });
  client.child.kill('SIGKILL');
  await expect.poll(cancelled).toEqual(['second', 'first']);
});

test('fault 18: three clients make one handshake with the server', async () => {
  const server = await addUnruly(hub(), 'once');
  await using clients = new AsyncDisposableStack();
  for (const name of ['a', 'b', 'c']) {
    const client = clients.use(await handshakeClient(hub(), name));
    expect(textOf(await client.callTool({ name: 'once_echo', arguments: { name } }))).toBe(`{"name":"${name}"}`);
  }
  expect([server.events('initialize').length, server.pids().length]).toEqual([1, 1]);
});

test('fault 19: two clients with the same id and progress token each get their own answer', async () => {
  await addUnruly(hub(), 'twins');
  await using first = await connectRaw(hub(), 'first');
  await using second = await connectRaw(hub(), 'second');
  const call = async (client, word) => {
    const { result } = await client.request(
      'tools/call',
      { name: 'twins_pair', arguments: { word }, _meta: { progressToken: 1 } },
      1,
    );
    return [textOf(result), client.heard('notifications/progress').map(({ params }) => params)];
  };
  expect(await Promise.all([call(first, 'one'), call(second, 'two')])).toEqual(
    ['one', 'two'].map((word) => [word, [{ progressToken: 1, progress: 1, message: word }]]),
  );
});

test("fault 20: noise on stdout and a flood on stderr go to the server's log", async () => {
  await addUnruly(hub(), 'noisy', { noisy: true, flood: true });
  await using client = await connectRaw(hub());
  expect(await client.json('noisy_echo', { word: 'naïve 日本' })).toEqual({ word: 'naïve 日本' });
  expect(client.received.every(({ jsonrpc }) => jsonrpc === '2.0')).toBe(true);
  await expect.poll(() => hub().json(['stderr', 'noisy'])).toContain('the last line of stderr');

  await addUnruly(hub(), 'chatty', { noisy: true });
  expect(await hub().json(['stderr', 'chatty'])).toEqual([
    'Welcome to the library!',
    '{"level":"info","id":1,"msg":"a log line"}',
  ]);
});

test('fault 21: large results pass, one past the limit fails alone, and the log keeps a preview', async () => {
  const server = await addUnruly(hub(), 'large');
  await using client = await connectRaw(hub());
  for (const bytes of [100_000, 5 * MIB, 30 * MIB])
    expect(textOf(await client.call('large_big', { bytes })).length).toBe(bytes);
  const logged = await lastCall('large_big');
  expect([logged.resultCut, logged.result.length]).toEqual([true, 64_000]);
  expect(textOf(await client.call('large_big', { bytes: 65 * MIB }))).toMatch(/server "large".*limit of 64 MiB/);
  expect(textOf(await client.call('large_deep', { levels: 300 }))).toMatch(/server "large".*limit of 256 levels/);
  expect(await client.json('large_echo', { small: true })).toEqual({ small: true });
  expect(server.pids()).toHaveLength(1);
});

test('fault 22: results, errors and arguments pass untouched', async () => {
  const server = await addUnruly(hub(), 'relay');
  const annotations = { audience: ['user'], priority: 0.25, lastModified: '2026-01-01T00:00:00Z' };
  const result = {
    content: [
      { type: 'text', text: 'words', annotations, _meta: { mine: 1 } },
      { type: 'image', data: 'AAEC', mimeType: 'image/png', annotations },
      { type: 'audio', data: 'AwQF', mimeType: 'audio/wav' },
      { type: 'resource_link', uri: 'far://away', name: 'away', size: 3 },
      { type: 'resource', resource: { uri: 'near://by', blob: 'BgcI' } },
      { type: 'hologram', depth: 3 },
    ],
    structuredContent: { nested: [1, null, { a: false }] },
    _meta: { 'example.com/trace': 'abc' },
    fromTheFuture: { kept: true },
  };
  await using client = await connectRaw(hub());
  const params = { name: 'relay_give', arguments: { result }, _meta: { trace: 'abc' }, alsoNew: 1 };
  expect((await client.request('tools/call', params)).result).toEqual(result);
  expect(server.events('tools/call')).toMatchObject([{ ...params, name: 'give' }]);
  expect(await client.call('relay_fail', { code: -31000, message: 'No.' })).toEqual({
    error: { code: -31000, message: 'No.' },
  });
});

describe('a bad server costs only its own call', () => {
  test('one that dies mid-call is named, gets no second copy, and starts again', async () => {
    const server = await addUnruly(hub(), 'frail');
    await addUnruly(hub(), 'sound');
    await using client = await connectRaw(hub());
    const other = client.call('sound_pair', { word: 'unharmed' });
    expect(textOf(await client.call('frail_die'))).toMatch(/Server "frail" exited with code 7.*may have run/);
    await client.call('sound_pair', { word: 'release' });
    expect(textOf(await other)).toBe('unharmed');
    expect(await client.json('frail_echo', { back: true })).toEqual({ back: true });
    expect(server.events('tools/call').map(({ name }) => name)).toEqual(['die', 'echo']);
  });

  test('one that never answers times out, is told to stop, and keeps running', async () => {
    const server = await addUnruly(hub(), 'mute', {}, { timeoutSeconds: 0.3 });
    await using client = await connectRaw(hub());
    expect(textOf(await client.call('mute_hang'))).toMatch(/^TIMED_OUT: Server "mute" gave no answer/);
    await expect.poll(() => server.events('cancelled')).toHaveLength(1);
    expect([server.events('tools/call').length, await stateOf(hub(), 'mute')]).toEqual([1, 'running']);
  });
});

describe('a bad client costs only its own request', () => {
  test('unknown methods and tools, broken lines and oversized ones each get an error', async () => {
    await addUnruly(hub(), 'calm');
    await using client = await connectRaw(hub());
    expect((await client.request('tools/invent')).error.code).toBe(-32601);
    expect((await client.request('constructor')).error.code).toBe(-32601);
    expect((await client.call('calm_nothing')).error).toMatchObject({
      code: -32602,
      message: expect.stringContaining('calm_nothing'),
    });
    expect((await client.request('resources/read', {})).error.code).toBe(-32602);
    expect((await client.call('calm_echo', { text: 'x'.repeat(65 * MIB) })).error.message).toContain('limit of 64 MiB');
    expect(
      (await client.call('calm_echo', { nest: JSON.parse('['.repeat(300) + ']'.repeat(300)) })).error.message,
    ).toContain('limit of 256');
    client.child.stdin.write('{"cut off\n');
    expect(await client.json('calm_echo', { fine: true })).toEqual({ fine: true });
    expect(client.received.filter(({ id }) => id === null)).toMatchObject([{ error: { code: -32700 } }]);
  });

  test('call 257 in flight is refused, and another client is not', async () => {
    await addUnruly(hub(), 'full');
    await using greedy = await connectRaw(hub(), 'greedy');
    await using modest = await connectRaw(hub(), 'modest');
    for (let count = 0; count < 256; count++) greedy.call('full_hang');
    expect(textOf(await greedy.call('full_echo'))).toContain('limit of 256 calls in flight');
    expect(await modest.json('full_echo')).toEqual({});
  });
});

test('Pause cancels running calls and refuses new ones, until resumed', async () => {
  const server = await addUnruly(hub(), 'held');
  await using client = await connectRaw(hub());
  const running = client.call('held_hang');
  await expect.poll(() => server.events('tools/call')).toHaveLength(1);
  await hub().json(['pause']);
  expect(textOf(await running)).toMatch(/^PAUSED/);
  expect(textOf(await client.call('held_echo'))).toMatch(/^PAUSED/);
  expect([(await lastCall('held_hang')).outcome, (await lastCall('held_echo')).outcome]).toEqual([
    'cancelled',
    'refused',
  ]);
  await hub().json(['resume']);
  expect(await client.json('held_echo')).toEqual({});
  expect(server.events('cancelled')).toHaveLength(1);
});

test('a tool that is switched off leaves the list, and is refused if called anyway', async () => {
  const server = await addUnruly(hub(), 'some');
  await using client = await connectRaw(hub());
  await hub().json(['disable-tool', 'some_echo']);
  expect(await client.toolNames()).not.toContain('some_echo');
  expect(textOf(await client.call('some_echo'))).toMatch(/^SWITCHED_OFF/);
  await hub().json(['enable-tool', 'some_echo']);
  await hub().json(['disable', 'some']);
  expect(textOf(await client.call('some_echo'))).toContain('Server "some" is switched off');
  expect(server.events('tools/call')).toEqual([]);
});
