import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import {
  Client as StatelessClient,
  StreamableHTTPClientTransport as StatelessHttp,
} from '@modelcontextprotocol/client';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { describe, expect, test } from 'vitest';
import { handshakeClient, textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { fromServers } from '../support/own-tools.ts';
import { pageApi, redeem } from '../support/page-api.ts';
import { addUnruly, sharedHub } from '../support/unruly.ts';

const hub = sharedHub();
const INFO = { name: 'test', version: '1' };
const INITIALIZE = JSON.stringify({
  jsonrpc: '2.0',
  id: 1,
  method: 'initialize',
  params: { protocolVersion: '2025-11-25', capabilities: {} },
});
const newToken = async (...args) => (await hub().run(['token', ...args])).stdout.trim();

/** Not fetch, which will not send a Host of our choosing. */
async function statusOf(path, headers = {}, body = INITIALIZE) {
  const sent = request(hub().url + path, {
    method: body ? 'POST' : 'GET',
    headers: { 'content-type': 'application/json', ...headers },
  }).end(body);
  const [response] = await once(sent, 'response');
  response.destroy();
  return response.statusCode;
}

async function connect(client, Transport, path, token) {
  await client.connect(
    new Transport(new URL(path, hub().url), { requestInit: { headers: { authorization: `Bearer ${token}` } } }),
  );
  return Object.assign(client, { [Symbol.asyncDispose]: () => client.close() });
}

test.each([
  ['1.x, Streamable HTTP', '/mcp', () => new Client(INFO), StreamableHTTPClientTransport],
  ['1.x, legacy SSE', '/sse', () => new Client(INFO), SSEClientTransport],
  [
    '2.x, stateless',
    '/mcp',
    () => new StatelessClient(INFO, { versionNegotiation: { mode: { pin: '2026-07-28' } } }),
    StatelessHttp,
  ],
])('a client (%s) gets the inventory, or one server under its own names', async (name, path, create, Transport) => {
  await addUnruly(hub(), 'one');
  await addUnruly(hub(), 'two');
  const token = await newToken(name);
  await using merged = await connect(create(), Transport, path, token);
  await using single = await connect(create(), Transport, `${path}/two`, token);
  const namesOf = async (client) => fromServers((await client.listTools()).tools).map((tool) => tool.name);
  const own = await namesOf(single);
  expect(own).toContain('about');
  expect(await namesOf(merged)).toEqual(['one', 'two'].flatMap((id) => own.map((tool) => `${id}_${tool}`)));
  expect(JSON.parse(textOf(await merged.callTool({ name: 'one_about' }))).label).toBe('one');
  expect(JSON.parse(textOf(await single.callTool({ name: 'about' }))).label).toBe('two');
  await expect(single.callTool({ name: 'one_about' })).rejects.toThrow('Unknown tool');
  expect((await hub().json(['log', '--client', name, '--outcome', 'ok'])).map(({ tool }) => tool)).toEqual([
    'one_about',
    'two_about',
  ]);
});

describe('tokens', () => {
  test('are printed once, stored hashed, listed, expired and revoked', async () => {
    const [short, long] = [await newToken('short'), await newToken('long', '--expires', '30d')];
    const statuses = () =>
      Promise.all([short, long].map((token) => statusOf('/mcp', { authorization: `Bearer ${token}` })));
    expect(short).toMatch(/^pb_[\w-]{43}$/);
    expect(await statuses()).toEqual([200, 200]);
    expect(hub().storedText()).not.toContain(short);
    await hub().json(['expire', 'short']);
    expect(await statuses()).toEqual([401, 200]);
    expect((await hub().json(['tokens'])).slice(-2)).toMatchObject([
      { client: 'short', expired: true },
      { client: 'long', expired: false },
    ]);
    await hub().json(['revoke', 'long']);
    expect(await statuses()).toEqual([401, 401]);
  });

  test('revoking one cancels the calls that it has running', async () => {
    const server = await addUnruly(hub(), 'busy');
    await using client = await connect(
      new Client(INFO),
      StreamableHTTPClientTransport,
      '/mcp',
      await newToken('doomed'),
    );
    client.callTool({ name: 'busy_hang' }).catch(() => {});
    await expect.poll(() => server.events('tools/call')).toHaveLength(1);
    await hub().json(['revoke', 'doomed']);
    await expect.poll(() => server.events('cancelled')).toHaveLength(1);
  });

  test('each has a rate limit of its own', async () => {
    await addUnruly(hub(), 'quick');
    await using client = await connect(
      new Client(INFO),
      StreamableHTTPClientTransport,
      '/mcp',
      await newToken('eager', '--calls-per-minute', '2'),
    );
    const texts = [];
    while (texts.length < 3) texts.push(textOf(await client.callTool({ name: 'quick_echo' })));
    expect(texts).toEqual(['{}', '{}', expect.stringContaining('limit of 2 calls a minute')]);
  });
});

describe('fault 27', () => {
  test.each(['/mcp', '/mcp/any', '/sse', '/api/hub.state'])(
    '%s refuses a foreign Origin, a foreign Host, and no token',
    async (path) => {
      const authorization = `Bearer ${(await hub().api.tokens.create.mutate({ client: 'honest' })).token}`;
      const foreign = [
        { origin: 'https://example.com' },
        { origin: 'null' },
        { origin: 'http://localhost:1' },
        { host: 'example.com' },
        { host: 'localhost.example.com' },
      ];
      for (const headers of foreign) expect(await statusOf(path, { authorization, ...headers })).toBe(403);
      expect(await statusOf(path)).toBe(401);
      expect(await statusOf(path, { authorization: 'Bearer pb_wrong' })).toBe(401);
    },
  );

  test("a client's token can never start a command", async () => {
    const token = await newToken('sly');
    const marker = join(hub().folder, 'ran');
    const input = { id: 'sly', source: { type: 'command', command: 'touch', args: [marker] } };
    for (const headers of [
      { authorization: `Bearer ${token}` },
      { 'x-patchbay-key': token },
      { cookie: `key=${token}` },
    ]) {
      expect(await statusOf('/api/servers.add', headers, JSON.stringify(input))).toBe(401);
    }
    expect(await statusOf('/sign-in', {}, token)).toBe(401);
    await using client = await connect(new Client(INFO), StreamableHTTPClientTransport, '/mcp', token);
    await expect(client.request({ method: 'servers.add', params: input })).rejects.toThrow('Method not found');
    expect([(await hub().json(['status'])).servers, existsSync(marker)]).toEqual([[], false]);

    await (await pageApi(hub())).servers.add.mutate(input);
    expect(existsSync(marker)).toBe(true);
  });

  test("a link signs in once, and a page's key is no token", async () => {
    const link = (await hub().run(['open', '--print'])).stdout.trim();
    const key = await (await redeem(link)).text();
    expect(await statusOf('/api/hub.state', { 'x-patchbay-key': key }, null)).toBe(200);
    expect((await redeem(link)).status).toBe(401);
    expect(await statusOf('/mcp', { authorization: `Bearer ${key}` })).toBe(401);
    expect(hub().storedText()).not.toContain(key);
  });

  test('the listener is on loopback, and serves no file outside the window', async () => {
    expect(hub().url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    const page = await fetch(`${hub().url}/app/assets/..%2F..%2Fcli.js`);
    expect(await page.text()).not.toContain('commander');
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  });
});

test("one hub is another's remote server, with its device, progress and list changes", async () => {
  await using box = await TestHub.start();
  await box.json(['pair', 'dyson', '--simulated', '--name', 'Hall']);
  await addUnruly(box, 'far');
  const { token } = await box.json(['token', 'laptop']);
  const added = await hub().json(
    ['add', 'box', '--url', `${box.url}/mcp`, '--secret', 'Authorization'],
    `Bearer ${token}\n`,
  );
  expect(added).toMatchObject({ state: 'running', about: { revision: '2026-07-28' } });

  await using client = await handshakeClient(hub(), 'claude-desktop');
  const { structuredContent } = await client.callTool({ name: 'box_dyson_set_speed', arguments: { speed: 6 } });
  expect(structuredContent).toMatchObject({ device: 'Hall', speed: 6 });
  expect(await box.json(['log'])).toMatchObject([{ client: 'laptop', tool: 'dyson_set_speed' }]);
  const steps = [];
  await client.callTool({ name: 'box_far_slow', arguments: { steps: 10, everyMs: 30 } }, undefined, {
    onprogress: (step) => steps.push(step),
  });
  expect(steps[0]).toMatchObject({ progress: 1, total: 10 });

  await box.stop();
  expect(textOf(await client.callTool({ name: 'box_dyson_get_status' }))).toMatch(/erver "box"/);
  await box.start();
  await box.json(['disable', 'far']);
  expect((await client.callTool({ name: 'box_dyson_get_status' })).structuredContent).toMatchObject({ device: 'Hall' });
  await expect
    .poll(async () => (await client.listTools()).tools.filter(({ name }) => name.startsWith('box_far')))
    .toEqual([]);
});
