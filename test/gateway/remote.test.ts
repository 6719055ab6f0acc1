import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { issuer } from '../fixtures/issuer.ts';
import { unrulyHttp } from '../fixtures/unruly-http.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { freePort } from '../support/scratch.ts';
import { addUrl, sharedHub, stateOf } from '../support/unruly.ts';

const hub = sharedHub();

test.each([
  ['/mcp', 'http'],
  ['/sse', 'sse'],
])('the transport at %s is detected, and a secret header reaches only the server', async (path, transport) => {
  await using remote = await unrulyHttp();
  const flags = ['--url', remote.origin + path, '--header', 'X-Team: blue', '--secret', 'X-Api-Key'];
  expect(await hub().json(['add', 'far', ...flags], 'hush-hush-1\n')).toMatchObject({ state: 'running', transport });
  expect((await hub().run(['call', 'far_echo', '--word', 'hush-hush-1'])).stdout).toBe('{"word":"hush-hush-1"}\n');
  for (const { headers } of remote.events('http'))
    expect(headers).toMatchObject({ 'x-team': 'blue', 'x-api-key': 'hush-hush-1' });
  expect(
    JSON.stringify([await hub().json(['status']), await hub().json(['log']), await hub().json(['traffic'])]),
  ).not.toContain('hush-hush-1');
});

test('a URL that leads nowhere is saved, with its cause and one remedy', async () => {
  await using remote = await unrulyHttp(
    {},
    async ({ url }, response) =>
      url === '/away' && response.writeHead(307, { location: 'http://127.0.0.1:1/mcp' }).end(),
  );
  const failureAt = async (id, url) => (await addUrl(hub(), id, url)).failure;
  expect(await failureAt('closed', `http://127.0.0.1:${await freePort()}/mcp`)).toMatchObject({
    code: 'UNREACHABLE',
    reason: expect.stringContaining('nothing is listening'),
  });
  expect(await failureAt('page', `${remote.origin}/docs`)).toMatchObject({ code: 'NOT_MCP', remedy: 'edit' });
  expect(await failureAt('moved', `${remote.origin}/away`)).toMatchObject({ code: 'REDIRECTED', remedy: 'edit' });
});

test('fault 4: a hundred refreshes use the one session, which is closed at the end', async () => {
  await using remote = await unrulyHttp();
  await addUrl(hub(), 'far', `${remote.origin}/mcp`);
  await using client = await connectRaw(hub());
  for (let round = 0; round < 100; round++) {
    await client.call('far_grow', { name: `new${round}`, notices: 1 });
    await expect.poll(client.toolNames, { interval: 2 }).toContain(`far_new${round}`);
  }
  expect(remote.events('tools/list').length).toBeGreaterThan(100);
  expect(remote.events('session')).toHaveLength(1);
  expect(remote.events('socket').length).toBeLessThan(25);
  await hub().json(['disable', 'far']);
  expect(remote.sessions.size).toBe(0);
});

describe('fault 26', () => {
  test.each([
    ['/mcp', { noStream: true }],
    ['/mcp', {}],
    ['/sse', {}],
  ])('after the server at %s restarts (%j), the next call opens a new session and runs once', async (path, flags) => {
    await using remote = await unrulyHttp(flags);
    await addUrl(hub(), 'far', remote.origin + path);
    await using client = await connectRaw(hub());
    expect(await client.json('far_echo', { call: 1 })).toEqual({ call: 1 });
    await remote.restart();
    await hub().json(['status']);
    expect(await client.json('far_echo', { call: 2 })).toEqual({ call: 2 });
    expect([remote.events('session').length, remote.events('tools/call').length]).toEqual([2, 2]);
  });

  test('a call whose connection breaks is not sent again', async () => {
    await using remote = await unrulyHttp();
    await addUrl(hub(), 'far', `${remote.origin}/mcp`);
    await using client = await connectRaw(hub());
    expect(textOf(await client.call('far_die'))).toMatch(/server "far" was lost.*may have run/);
    expect(await client.json('far_echo')).toEqual({});
    expect(remote.events('tools/call').map(({ name }) => name)).toEqual(['die', 'echo']);
  });
});

describe('signing in', () => {
  /** Plays the browser, which follows the service's redirect back to the hub. */
  async function signIn(own, lifetimeSeconds = 3600) {
    const service = Object.assign(issuer(), { lifetimeSeconds });
    const remote = await unrulyHttp({ noStream: true }, service.guard);
    expect(await addUrl(own, 'locked', `${remote.origin}/mcp`)).toMatchObject({
      state: 'needs-sign-in',
      failure: { remedy: 'sign-in' },
    });
    const command = own.spawn(['sign-in', 'locked', '--print']);
    const [link] = /http\S+/.exec(await once(command.stderr, 'data'));
    const exited = once(command, 'exit');
    expect(await (await fetch(link)).text()).toContain('signed in to "locked"');
    expect(await exited).toEqual([0, null]);
    return Object.assign(service, { [Symbol.asyncDispose]: remote.stop });
  }
  const tenCalls = (client) =>
    Promise.all(Array.from({ length: 10 }, (_, call) => client.json('locked_echo', { call })));

  test('lasts across a restart, and its tokens are in no log or setting', async () => {
    await using own = await TestHub.start();
    await using service = await signIn(own);
    await own.stop();
    const [token] = service.access;
    expect((await own.run(['call', 'locked_echo', '--word', token])).stdout).toContain(token);
    expect(await own.json(['log'])).toMatchObject([{ arguments: { word: '[secret]' } }]);
    expect(await own.json(['sign-out', 'locked'])).toMatchObject({ state: 'needs-sign-in', signedIn: false });
    expect(await own.api.monitoring.changes.query({ search: 'Signed' })).toMatchObject([
      { by: 'CLI', text: 'Signed out of server "locked"' },
      { by: 'browser', text: 'Signed in to server "locked"' },
    ]);
    expect(own.storedText()).not.toContain(token);
  });

  test('fault 23: ten calls after expiry cause one refresh, before any is refused', async () => {
    await using service = await signIn(hub(), 2);
    await using client = await connectRaw(hub());
    await sleep(2000);
    service.access.clear();
    Object.assign(service, { lifetimeSeconds: 3600, refreshes: 0, refusals: 0 });
    expect(await tenCalls(client)).toHaveLength(10);
    expect(service).toMatchObject({ refreshes: 1, refusals: 0 });
  });

  test('fault 23: ten calls that are refused cause one refresh', async () => {
    await using service = await signIn(hub());
    await using client = await connectRaw(hub());
    service.access.clear();
    expect(await tenCalls(client)).toHaveLength(10);
    expect(service.refreshes).toBe(1);
  });

  test('fault 24: tokens outlive a failed refresh, and go only when the service rejects them', async () => {
    await using service = await signIn(hub());
    await using client = await connectRaw(hub());
    service.access.clear();
    service.isOffline = true;
    for (const _attempt of [1, 2])
      expect(textOf(await client.call('locked_echo'))).toContain('You are still signed in');
    service.isOffline = false;
    expect(await client.json('locked_echo')).toEqual({});

    service.access.clear();
    service.refresh.clear();
    expect(textOf(await client.call('locked_echo'))).toContain('patchbay sign-in locked');
    expect(await stateOf(hub(), 'locked')).toBe('needs-sign-in');
    expect((await hub().api.servers.get.query({ id: 'locked' })).signedIn).toBe(false);
  });

  test('a return to the hub that it did not ask for is refused, as plain text', async () => {
    const response = await fetch(`${hub().url}/oauth/callback?code=1&state=<script>`);
    expect([response.status, response.headers.get('content-type')]).toEqual([
      400,
      expect.stringContaining('text/plain'),
    ]);
  });
});
