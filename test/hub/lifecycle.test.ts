import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { stopRunningHub } from '../../app/api/stop-running-hub.ts';
import { readAddress } from '../../app/home/address.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { pageApi } from '../support/page-api.ts';
import { connectRaw, rawClient } from '../support/raw-client.ts';
import { addUnruly, isAlive } from '../support/unruly.ts';

test('commands that start the hub at once get one hub, and stop returns once it and its children are gone', async () => {
  await using hub = await TestHub.create();
  const statuses = await Promise.all([1, 2, 3].map(() => hub.json(['status'])));
  expect(new Set(statuses.map(({ pid }) => pid)).size).toBe(1);
  expect(await hub.run(['serve'])).toMatchObject({ code: 3, stderr: expect.stringContaining('already running') });
  const server = await addUnruly(hub, 'child');
  expect(await hub.json(['stop'])).toEqual({ wasRunning: true });
  expect([statuses[0].pid, ...server.pids()].map(isAlive)).toEqual([false, false]);
  expect(await hub.json(['stop'])).toEqual({ wasRunning: false });
});

test('a signal ends the hub and its children', async () => {
  await using hub = await TestHub.start();
  const server = await addUnruly(hub, 'child', { grandchildren: true });
  process.kill(hub.pid, 'SIGTERM');
  await expect.poll(() => isAlive(hub.pid)).toBe(false);
  expect([...server.pids(), ...server.events('grandchild').map(({ child }) => child)].filter(isAlive)).toEqual([]);
});

test('the home is for its owner only, and works at a path too long for a socket', async () => {
  await using hub = await TestHub.create();
  const env = { PATCHBAY_HOME: join(hub.folder, "it's a long name ".repeat(8)) };
  try {
    expect(JSON.parse((await hub.run(['status', '--json'], '', env)).stdout).home).toBe(env.PATCHBAY_HOME);
    expect(
      ['.', 'settings.json', 'calls.db'].map((name) => statSync(join(env.PATCHBAY_HOME, name)).mode & 0o077),
    ).toEqual([0, 0, 0]);
  } finally {
    await hub.run(['stop'], '', env);
  }
});

test('the port is remembered, and replaced if taken, which signs pages out', async () => {
  await using hub = await TestHub.start();
  const { url } = hub;
  const page = await pageApi(hub);
  await hub.stop();
  await hub.start();
  expect((await page.hub.state.query()).url).toBe(url);
  await hub.stop();
  await using squatter = createServer().listen(Number(new URL(url).port), '127.0.0.1');
  await once(squatter, 'listening');
  await hub.start();
  expect(hub.url).not.toBe(url);
  expect(JSON.parse(readFileSync(hub.home.settings, 'utf8')).port).toBe(Number(new URL(hub.url).port));
});

describe('a bridge', () => {
  test('fails the calls in flight when the hub dies, resends nothing, and starts it again', async () => {
    await using hub = await TestHub.start();
    const server = await addUnruly(hub, 'work', { resources: [{ uri: 'note://one', name: 'one' }] });
    await using client = await connectRaw(hub);
    await client.request('resources/subscribe', { uri: 'note://one' });
    const lost = client.call('work_hang');
    await expect.poll(() => hub.json(['log'])).toMatchObject([{ outcome: 'running' }]);
    process.kill(hub.pid, 'SIGKILL');
    expect((await lost).error.message).toContain('may have run, so it was not sent again');

    expect(await client.json('work_echo', { again: true })).toEqual({ again: true });
    expect(server.events('tools/call').map(({ name }) => name)).toEqual(['hang', 'echo']);
    await expect.poll(() => server.events('resources/subscribe')).toHaveLength(2);
    expect((await hub.json(['log'])).map(({ outcome }) => outcome)).toEqual(['error', 'ok']);
  });

  test('starts nothing after a deliberate stop, and carries on once the hub is back', async () => {
    await using hub = await TestHub.start();
    await addUnruly(hub, 'work');
    await using client = await connectRaw(hub);
    await hub.json(['stop']);
    expect((await client.request('ping')).result).toEqual({});
    expect((await client.call('work_echo')).error.message).toContain('Patchbay is not running');
    expect(readAddress(hub.home)).toBeUndefined();
    await hub.json(['status']);
    await expect.poll(() => client.heard('notifications/tools/list_changed')).not.toEqual([]);
    expect(await client.json('work_echo')).toEqual({});
  });

  test('keeps a call for the next hub when it learns of the call and of a death at once', async () => {
    await using hub = await TestHub.start();
    await addUnruly(hub, 'work');
    await using client = await connectRaw(hub);
    await client.request('ping');
    // Time for the bridge to go back to waiting, so that it wakes to both events in their order.
    await hub.json(['status']);
    client.child.kill('SIGSTOP');
    let answer: Promise<unknown>;
    try {
      await hub.json(['stop']);
      await hub.start();
      answer = client.call('work_echo');
    } finally {
      client.child.kill('SIGCONT');
    }
    expect(await answer).toMatchObject({ content: [{ text: '{}' }] });
  });

  test('sends no call to a hub that dies before it accepts the connection', async () => {
    await using hub = await TestHub.start();
    await addUnruly(hub, 'work');
    const { bridgeSocket } = readAddress(hub.home);
    await hub.stop();
    const address = { version: 1, pid: process.pid, bridgeSocket };
    writeFileSync(hub.home.address, JSON.stringify(address));
    const dying = createServer().listen(bridgeSocket);
    await once(dying, 'listening');
    await using client = rawClient(hub);
    const answer = client.call('work_echo');
    const [socket] = await once(dying, 'connection');
    await once(socket, 'data');
    await sleep(200);
    dying.close();
    socket.destroy();
    expect((await answer).error.message).toContain('Patchbay is not running');
  });

  test('answers a ping itself when the hub dies with it', async () => {
    await using hub = await TestHub.start();
    await using client = await connectRaw(hub);
    process.kill(hub.pid, 'SIGSTOP');
    const pong = client.request('ping');
    const lost = client.request('tools/list');
    await sleep(200);
    process.kill(hub.pid, 'SIGKILL');
    expect((await pong).result).toEqual({});
    await lost;
    expect((await client.request('tools/list')).result.tools).toBeDefined();
  });

  test('notices nothing of a handover', async () => {
    await using hub = await TestHub.start();
    const server = await addUnruly(hub, 'work');
    await using client = await connectRaw(hub);
    const during = client.call('work_slow', { steps: 10, everyMs: 50 });
    await expect.poll(() => server.events('tools/call')).toHaveLength(1);
    await stopRunningHub(hub.home, 'hand-over');
    const between = client.call('work_echo');
    await hub.start();
    expect([textOf(await during), textOf(await between)]).toEqual(['done', '{}']);
  });

  test('is also the command `connect`, under any name, and answers a script that closes its input', async () => {
    await using hub = await TestHub.start();
    await addUnruly(hub, 'work');
    const call = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'work_echo' } };
    const { stdout, code } = await hub.run(['connect', '--client', 'My "script" №1'], `${JSON.stringify(call)}\r\n`);
    expect([code, textOf(JSON.parse(stdout).result)]).toEqual([0, '{}']);
    expect(await hub.json(['log'])).toMatchObject([{ client: 'My "script" №1', tool: 'work_echo' }]);
  });

  test('refuses to be a server of its own hub', async () => {
    await using hub = await TestHub.start();
    const { failure } = await hub.json(['add', 'loop', '--', hub.home.launcher, 'connect']);
    expect(failure.stderr.join()).toContain('added to itself');
  });
});

describe('stored files', () => {
  test.each([
    ['{"version": 1,\n "servers": [\n', /settings\.json, line 3, is not valid JSON/],
    ['', /settings\.json, line 1, is not valid JSON/],
    ['{"version": 1, "servers": [{"id": "x"}]}', /settings\.json is damaged: servers\.0\.source/],
    ['{"version": 99}', /written by a newer Patchbay/],
  ])('settings of %j are named as the cause, and kept', async (text, cause) => {
    await using hub = await TestHub.create();
    writeFileSync(hub.home.settings, text);
    const { code, stderr } = await hub.run(['status']);
    expect([code, stderr]).toEqual([1, expect.stringMatching(cause)]);
    expect(readFileSync(hub.home.settings, 'utf8')).toBe(text);
  });

  test('settings that are damaged while the hub runs are not written over', async () => {
    await using hub = await TestHub.start();
    writeFileSync(hub.home.settings, '{"version": 1, oops');
    expect((await hub.run(['add', 'new', '--secret', 'KEY', '--', 'true'], 'never-saved\n')).stderr).toContain(
      'is not valid JSON',
    );
    expect(readFileSync(hub.home.settings, 'utf8')).toBe('{"version": 1, oops');
    expect(hub.storedText()).not.toContain('never-saved');
  });

  test('settings saved as UTF-16 with comments read like clean ones, and unknown fields survive a change', async () => {
    await using hub = await TestHub.create();
    writeFileSync(
      hub.home.settings,
      Buffer.from(
        '\uFEFF{\r\n // mine\r\n "version": 1, "useKeychain": false, "theme": "dark", "later": [1],\r\n}',
        'utf16le',
      ),
    );
    expect((await hub.json(['status'])).theme).toBe('dark');
    expect(JSON.parse(readFileSync(hub.home.settings, 'utf8'))).toMatchObject({ theme: 'dark', later: [1] });
    expect(hub.storedText()).toContain('// mine');
  });

  test('a damaged call log is set aside, and the hub says so', async () => {
    await using hub = await TestHub.create();
    writeFileSync(hub.home.callLog, 'not a database '.repeat(100));
    const [problem] = (await hub.json(['status'])).problems;
    expect(existsSync(/The old one is (.*)\.$/.exec(problem)[1])).toBe(true);
    expect(await hub.json(['log'])).toEqual([]);
  });
});
