import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readAddress } from '../../app/home/address.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly, isAlive, sharedHub, stateOf, UNRULY, unruly } from '../support/unruly.ts';

const hub = sharedHub({ env: { HUB_ONLY_TOKEN: 'not for children' } });
const switchTo = (id, enabled) => hub().api.servers.change.mutate({ id, options: { enabled } });

test('fault 1: stopping a server ends its whole tree, also what left its process group', async () => {
  const server = await addUnruly(hub(), 'tree', { grandchildren: true });
  const pids = [...server.pids(), ...server.events('grandchild').map(({ child }) => child)];
  expect(pids.map(isAlive)).toEqual([true, true, true]);
  await switchTo('tree', false);
  expect(pids.map(isAlive)).toEqual([false, false, false]);
});

describe('fault 2', () => {
  test('twenty first calls share one start, and a stop goes from stdin to TERM to KILL', async () => {
    const gate = join(hub().folder, 'gate-2');
    writeFileSync(gate, '');
    const server = await addUnruly(hub(), 'stubborn', { waitFor: gate, stubborn: true });
    await switchTo('stubborn', false);
    expect(
      server
        .entries()
        .slice(-2)
        .map(({ event }) => event),
    ).toEqual(['stdin closed', 'SIGTERM']);
    expect(server.pids().map(isAlive)).toEqual([false]);

    rmSync(gate);
    await switchTo('stubborn', true);
    await using client = await connectRaw(hub());
    const calls = Array.from({ length: 20 }, () => client.json('stubborn_about'));
    await expect.poll(server.pids).toHaveLength(2);
    writeFileSync(gate, '');
    expect(new Set((await Promise.all(calls)).map(({ pid }) => pid))).toEqual(new Set([server.pids()[1]]));
    expect(server.pids()).toHaveLength(2);
  });

  test('switching off in the middle of a start leaves no process', async () => {
    const server = unruly(hub(), 'slow', { waitFor: join(hub().folder, 'never'), stubborn: true });
    await expect.poll(server.pids).toHaveLength(1);
    await switchTo('slow', false);
    expect((await server.added).state).toBe('disabled');
    expect(server.pids().map(isAlive)).toEqual([false]);
  });
});

describe('fault 3', () => {
  const initialize = {
    jsonrpc: '2.0',
    id: 1,
    method: 'initialize',
    params: { protocolVersion: '2025-11-25', capabilities: {} },
  };
  const call = { jsonrpc: '2.0', id: 2, method: 'tools/call', params: { name: 'shared_echo' } };

  test('500 bridges that vanish share one process, and are forgotten', async () => {
    const server = await addUnruly(hub(), 'shared');
    for (let index = 0; index < 500; index++) {
      const socket = connect(readAddress(hub().home).bridgeSocket);
      socket.write(
        [{ version: 1, client: `gone ${index}` }, initialize, call].map((line) => `${JSON.stringify(line)}\n`).join(''),
      );
      // Leaving the loop destroys the socket.
      for await (const chunk of socket) if (chunk.includes('"id":1')) break;
    }
    await expect.poll(async () => (await hub().api.hub.state.query()).connectedClients).toEqual([]);
    expect(server.pids()).toHaveLength(1);
  });

  test('of 500 abandoned HTTP sessions, only the newest hundred are kept', async () => {
    const { token } = await hub().api.tokens.create.mutate({ client: 'forgetful' });
    const post = async (body, headers) => {
      const response = await fetch(`${hub().url}/mcp`, {
        method: 'POST',
        body: JSON.stringify(body),
        headers: { authorization: `Bearer ${token}`, ...headers },
      });
      await response.text();
      return response;
    };
    const ids = [];
    while (ids.length < 500) ids.push((await post(initialize)).headers.get('mcp-session-id'));
    const statusOf = async (id) =>
      (await post({ jsonrpc: '2.0', id: 2, method: 'ping' }, { 'mcp-session-id': id })).status;
    expect([await statusOf(ids[0]), await statusOf(ids[399]), await statusOf(ids[400])]).toEqual([404, 404, 200]);
    await hub().api.tokens.revoke.mutate({ name: 'forgetful' });
  });
});

describe('fault 5, bug 17', () => {
  async function hubWithShell(profile: string) {
    const own = await TestHub.create({ env: { PATH: '' } });
    const tools = join(own.folder, 'tools');
    mkdirSync(tools);
    writeFileSync(join(tools, 'runner'), `#!/bin/sh\nexec '${process.execPath}' '${UNRULY}'\n`, { mode: 0o755 });
    own.env.SHELL = join(own.folder, 'shell');
    writeFileSync(own.env.SHELL, `#!/bin/sh\necho ran >> "$HOME/shell-runs"\n${profile}\neval "$2"\n`, { mode: 0o755 });
    await own.start();
    return own;
  }

  test("a command is found on the login shell's PATH, which is read once", async () => {
    await using own = await hubWithShell('echo "Good morning"; export PATH="$HOME/tools:$PATH"');
    for (const id of ['one', 'two'])
      expect(await own.json(['add', id, '--', 'runner'])).toMatchObject({ state: 'running' });
    expect(readFileSync(join(own.folder, 'shell-runs'), 'utf8')).toBe('ran\n');
  });

  test('a shell that hangs is given up on, and the missing command is named', async () => {
    await using own = await hubWithShell('/bin/sleep 100');
    await own.json(['add', 'lost', '--', 'runner']);
    await expect.poll(() => stateOf(own, 'lost')).toBe('failed');
    const { failure } = await own.api.servers.get.query({ id: 'lost' });
    expect(failure).toMatchObject({
      code: 'COMMAND_NOT_FOUND',
      remedy: 'edit',
      reason: expect.stringContaining('"runner" was not found'),
    });
  });
});

test('fault 6: listing starts nothing, a call starts the server, and idling stops it unless it is kept running', async () => {
  await using own = await TestHub.start();
  const lazy = await addUnruly(own, 'lazy', {}, { idleSeconds: 0.3 });
  const kept = await addUnruly(own, 'kept', {}, { idleSeconds: 0.3, keepRunning: true });
  await own.stop();
  await own.start();
  await using client = await connectRaw(own);
  expect(await client.toolNames()).toEqual(expect.arrayContaining(['lazy_echo', 'kept_echo']));
  const before = (await client.json('kept_about')).pid;
  expect([lazy.pids().length, await stateOf(own, 'lazy')]).toEqual([1, 'idle']);

  const { pid } = await client.json('lazy_about');
  await expect.poll(() => isAlive(pid)).toBe(false);
  expect(await stateOf(own, 'lazy')).toBe('idle');
  expect([isAlive(before), kept.pids().length]).toEqual([true, 2]);
});

test('fault 7: after the hub is killed, leftovers are cleared and each server has its true state', async () => {
  await using own = await TestHub.start();
  const kept = await addUnruly(own, 'kept', { stubborn: true }, { keepRunning: true });
  await addUnruly(own, 'lazy');
  await addUnruly(own, 'off', {}, { enabled: false });
  const [leftover] = kept.pids();
  process.kill(own.pid, 'SIGKILL');
  await expect.poll(() => kept.events('stdin closed')).toHaveLength(1);
  expect(isAlive(leftover)).toBe(true);

  await own.start();
  expect(isAlive(leftover)).toBe(false);
  await expect
    .poll(async () => (await own.api.hub.state.query()).servers.map(({ state }) => state))
    .toEqual(['running', 'idle', 'disabled']);
});

test('a server that crashes shows its cause and its stderr, and comes back by itself once it can', async () => {
  const broken = join(hub().folder, 'broken');
  writeFileSync(broken, '');
  const { view } = await addUnruly(hub(), 'crashy', { crashWhile: broken }, { keepRunning: true });
  expect(view).toMatchObject({
    state: 'failed',
    failure: { reason: 'Server "crashy" exited with code 3.', remedy: 'restart' },
  });
  expect(view.failure.stderr.filter((line) => line === 'The database is missing.')).toHaveLength(1);
  rmSync(broken);
  await expect.poll(() => stateOf(hub(), 'crashy')).toBe('running');
});

test('a server that keeps crashing is not started again for each call', async () => {
  const broken = join(hub().folder, 'broken-again');
  const server = await addUnruly(hub(), 'loop', { crashWhile: broken });
  await using client = await connectRaw(hub());
  writeFileSync(broken, '');
  await client.call('loop_die');
  for (let call = 0; call < 30; call++)
    expect(textOf(await client.call('loop_echo'))).toContain('Server "loop" exited');
  expect(server.pids().length).toBeLessThan(10);
});

test("a child gets its own settings and secrets, and nothing of the hub's or another server's", async () => {
  await addUnruly(hub(), 'first', {}, { env: { COLOUR: 'red' }, secrets: { API_TOKEN: 'first-secret' } });
  await addUnruly(hub(), 'second', {}, { secrets: { KEY: 'second-secret' }, args: [`--key=\${secret:KEY}`] });
  await using client = await connectRaw(hub());
  const [first, second] = [await client.json('first_about'), await client.json('second_about')];
  expect(Object.keys(first.env).sort()).toEqual([
    'API_TOKEN',
    'COLOUR',
    'HOME',
    'PATCHBAY_CHILD',
    'PATCHBAY_OWNER',
    'PATH',
    'SHELL',
    'USERPROFILE',
  ]);
  expect(first.env).toMatchObject({ COLOUR: 'red', API_TOKEN: 'first-secret' });
  expect(second.argv).toEqual(['--key=second-secret']);
  expect(JSON.stringify(second.env)).not.toContain('-secret');
});

test('two instances of one server each have their own process and settings', async () => {
  await addUnruly(hub(), 'work', {}, { secrets: { TOKEN: 'for-work' } });
  await hub().json(['duplicate', 'work', 'play']);
  await hub().json(['edit', 'play', '--secret', 'TOKEN'], 'for-play\n');
  await using client = await connectRaw(hub());
  expect([(await client.json('work_about')).env.TOKEN, (await client.json('play_about')).env.TOKEN]).toEqual([
    'for-work',
    'for-play',
  ]);
});
