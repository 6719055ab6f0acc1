import { spawnSync } from 'node:child_process';
import { mkdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { CONFIG_VARIABLE } from '../../servers/kit/manifest.ts';
import { bundleOf, withHeader } from '../catalogue/make-bundle.ts';
import { textOf } from '../support/clients.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { call, HEAP_CAP, MIB } from './support.ts';

let hub: TestHub;
let client: Awaited<ReturnType<typeof connectRaw>>;
let token: string;

beforeAll(async () => {
  hub = await TestHub.start({ env: HEAP_CAP });
  await addUnruly(hub, 'work');
  client = await connectRaw(hub);
  ({ token } = await hub.api.tokens.create.mutate({ client: 'script' }));
});
afterEach(async () => {
  expect(await client.json('work_echo')).toEqual({});
  expect((await hub.api.hub.state.query()).pid).toBe(hub.pid);
});
afterAll(async () => {
  await client[Symbol.asyncDispose]();
  await hub.dispose();
});

const post = async (path, body) =>
  (await fetch(hub.url + path, { method: 'POST', body, headers: { authorization: `Bearer ${token}` } })).text();

const calling = (given) =>
  `{"jsonrpc":"2.0","id":7,"method":"tools/call","params":{"name":"work_echo","arguments":${given}}}`;

async function overBridge(line) {
  const seen = client.received.length;
  client.child.stdin.write(`${line}\n`);
  await expect.poll(() => client.received.slice(seen).find(({ error }) => error)).toBeDefined();
  return client.received.findLast(({ error }) => error);
}

/** A file that takes no room on the disk. */
function sparseFile(name, bytes) {
  const path = join(hub.folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, '');
  truncateSync(path, bytes);
  return path;
}

test.each([
  ['limit of 64 MiB', () => `{"text":"${'x'.repeat(64 * MIB)}"}`],
  ['limit of 256 levels', () => `{"nest":${'['.repeat(8 * MIB)}${']'.repeat(8 * MIB)}}`],
])('a message past the %s fails alone, at every door', async (limit, make) => {
  const given = make();
  expect(await overBridge(calling(given))).toMatchObject({ id: 7, error: { message: expect.stringContaining(limit) } });
  expect(await post('/mcp', calling(given))).toContain(limit);
  expect(await post('/tools/work_echo', given)).toContain(limit);
});

test("so does a server's answer, a command's arguments, and a batch of millions", async () => {
  expect(textOf(await client.call('work_big', { bytes: 64 * MIB }))).toContain('limit of 64 MiB');
  expect(textOf(await client.call('work_deep', { levels: 300 }))).toContain('limit of 256 levels');
  await expect(call(hub, 'work_echo', { nest: JSON.parse('['.repeat(300) + ']'.repeat(300)) })).rejects.toThrow(
    'limit of 256',
  );
  await expect(call(hub, 'work_echo', { text: 'x'.repeat(64 * MIB) })).rejects.toThrow('limit of 64 MiB');
  const batch = `[${'0,'.repeat(4 * MIB)}0]`;
  expect((await overBridge(batch)).error.message).toContain('limit of 1000 messages');
  expect(await post('/mcp', batch)).toContain('limit of 1000 messages');
});

test('calls in flight, and calls for each token', async () => {
  const ids = Array.from({ length: 256 }, (_, index) => `held ${index}`);
  for (const id of ids) client.call('work_hang', {}, id);
  expect(textOf(await client.call('work_echo'))).toContain('limit of 256 calls in flight');
  for (const requestId of ids) client.send({ method: 'notifications/cancelled', params: { requestId } });
  await expect.poll(() => hub.api.calls.count.query({ filter: { outcome: 'running' } })).toEqual({});

  const eager = (await hub.api.tokens.create.mutate({ client: 'eager' })).token;
  const headers = { authorization: `Bearer ${eager}` };
  const send = (body) => fetch(`${hub.url}/mcp`, { method: 'POST', headers, body: JSON.stringify(body) });
  headers['mcp-session-id'] = (await send({ jsonrpc: '2.0', id: 0, method: 'initialize' })).headers.get(
    'mcp-session-id',
  );
  const calls = Array.from({ length: 601 }, (_, id) => ({
    jsonrpc: '2.0',
    id,
    method: 'tools/call',
    params: { name: 'none' },
  }));
  expect((await (await send(calls)).text()).match(/RATE_LIMITED.*/g)).toEqual([expect.stringContaining('600 calls')]);
});

test('tools for each server', async () => {
  await addUnruly(hub, 'many', { toolCount: 30_000, pageSize: 6000 });
  await expect
    .poll(() => hub.api.servers.get.query({ id: 'many' }))
    .toMatchObject({ warnings: [expect.stringContaining('limit of 10,000')] });
  await hub.api.servers.remove.mutate({ id: 'many' });
});

test("a client's config, an OpenAPI document and a condition", async () => {
  const config = sparseFile('.cursor/mcp.json', 1024 * MIB);
  await expect(hub.api.clients.install.mutate({ id: 'cursor' })).rejects.toThrow('limit of 128 MiB');
  expect((await hub.run(['import', 'cursor', '--file', config])).stderr).toContain('limit of 128 MiB');
  expect(statSync(config).size).toBe(1024 * MIB);

  const settings = { document: sparseFile('openapi.json', 1024 * MIB) };
  const env = { ...hub.env, [CONFIG_VARIABLE]: JSON.stringify({ settings }) };
  const server = spawnSync(process.execPath, [join(ROOT, 'dist/servers/openapi.js')], { env, encoding: 'utf8' });
  expect(server.stderr).toContain('limit of 32 MiB');

  const rule = { kind: 'permit', action: 'block', when: '('.repeat(MIB) };
  await expect(hub.api.rules.save.mutate(rule)).rejects.toThrow('limited to 1,000 characters');
});

test('a bundle', async () => {
  const open = (bytes) => {
    writeFileSync(join(hub.folder, 'bundle.mcpb'), bytes);
    return hub.api.catalogue.openFile.mutate({ path: join(hub.folder, 'bundle.mcpb') });
  };
  await expect(open(withHeader(await bundleOf(), 24, 1024 * MIB))).rejects.toThrow('limit of 1 GiB');
  await expect(open(zipThatClaims(1_000_000))).rejects.toThrow('limit of 100,000 files');
  const path = sparseFile('huge.mcpb', 1025 * MIB);
  await expect(hub.api.catalogue.openFile.mutate({ path })).rejects.toThrow('limit of 1 GiB');
});

/** Only the three records that end a ZIP64 archive, which is where its number of files stands. */
function zipThatClaims(files) {
  const zip = Buffer.alloc(56 + 20 + 22);
  zip.write('PK\x06\x06', 0);
  zip.writeBigUInt64LE(44n, 4);
  zip.writeBigUInt64LE(BigInt(files), 32);
  zip.write('PK\x06\x07', 56);
  zip.write('PK\x05\x06', 76);
  return zip.fill(0xff, 84, 96);
}

test('the log keeps 64 KB of each payload', async () => {
  await client.call('work_big', { bytes: MIB });
  const [{ result, resultCut }] = await hub.api.calls.records.query({ limit: 1 });
  expect([result.length, resultCut]).toEqual([64_000, true]);
});
