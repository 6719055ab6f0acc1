import { request } from 'node:http';
import { validate } from '@scalar/openapi-parser';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { addUnruly } from '../support/unruly.ts';

const TREE = {
  name: 'plant',
  description: 'Plants a tree.',
  inputSchema: {
    type: 'object',
    required: ['tree'],
    properties: { tree: { $ref: '#/$defs/node' } },
    $defs: { node: { type: 'object', properties: { children: { type: 'array', items: { $ref: '#/$defs/node' } } } } },
  },
};

let hub: TestHub;
let server: Awaited<ReturnType<typeof addUnruly>>;
let token: string;

const newToken = async (client: string, more = {}) => (await hub.api.tokens.create.mutate({ client, ...more })).token;
const permit = (tools: string, action: string, client: string) =>
  hub.api.rules.save.mutate({ kind: 'permit', id: '', tools, action, client });

async function rest(path: string, body?: unknown, { as = token, ...init } = {}) {
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  const response = await fetch(hub.url + path, {
    method: body === undefined ? 'GET' : 'POST',
    body: isRaw ? body : JSON.stringify(body),
    headers: { authorization: `Bearer ${as}` },
    ...init,
  });
  return { status: response.status, headers: response.headers, body: await response.json() };
}

beforeAll(async () => {
  hub = await TestHub.start();
  server = await addUnruly(hub, 'lab', { tools: [TREE] });
  token = await newToken('n8n');
});
afterAll(() => hub.dispose());

test('arguments go in, the MCP result comes out, and the call is logged under the token', async () => {
  const result = { content: [{ type: 'text', text: 'hi' }], structuredContent: { n: 1 }, extra: true };
  expect(await rest('/tools/lab_give', { result })).toMatchObject({ status: 200, body: result });
  expect((await hub.json(['log']))[0]).toMatchObject({ client: 'n8n', tool: 'lab_give', outcome: 'ok' });
  expect((await rest('/tools')).body.tools.map(({ name }) => name)).toContain('lab_echo');
  expect((await rest('/tools/lab_plant')).body).toMatchObject({ name: 'lab_plant', description: 'Plants a tree.' });
});

test.each([
  ['no body', '', '{}'],
  ['a byte-order mark', '\uFEFF{"a":"é"}\r\n', '{"a":"é"}'],
  ['UTF-16', Buffer.from('\uFEFF{"a":"é"}', 'utf16le'), '{"a":"é"}'],
])('a call with %s is read', async (_name, body, echoed) => {
  expect((await rest('/tools/lab_echo', body)).body.content[0].text).toBe(echoed);
});

test.each([
  [400, 'BAD_REQUEST', '/tools/lab_echo', 'a=1', 'not valid JSON'],
  [400, 'BAD_REQUEST', '/tools/lab_echo', [1], 'not a JSON object'],
  [400, 'BAD_REQUEST', '/tools/lab_echo?speed=3', {}, 'Send the arguments as the body'],
  [400, 'BAD_REQUEST', '/tools/lab_echo', `{"a":${'['.repeat(300)}${']'.repeat(300)}}`, 'limit of 256'],
  [400, 'INVALID_ARGUMENTS', '/tools/lab_fail', { code: -32602, message: 'No such size' }, 'No such size'],
  [404, 'UNKNOWN_TOOL', '/tools/lab_nothing', {}, 'lab_nothing'],
  [404, 'UNKNOWN_TOOL', '/tools/lab_nothing', undefined, 'GET /tools'],
  [405, 'BAD_METHOD', '/tools', {}, 'POST /tools/NAME'],
  [
    422,
    'TOOL_FAILED',
    '/tools/lab_give',
    { result: { isError: true, content: [{ type: 'text', text: 'BLOCKED: no' }] } },
    'no',
  ],
  [502, 'SERVER_ERROR', '/tools/lab_fail', { code: -32603, message: 'Broke' }, 'Broke'],
  [502, 'EXITED', '/tools/lab_die', {}, 'may have run'],
])('%i %s from %s', async (status, code, path, body, words) => {
  expect(await rest(path, body)).toMatchObject({
    status,
    body: { isError: true, error: { code, message: expect.stringContaining(words) } },
  });
});

test('it needs a token, and refuses a foreign origin or host', async () => {
  for (const path of ['/tools', '/tools/lab_echo', '/openapi.json']) {
    const { status, headers } = await rest(path, undefined, { as: 'pb_wrong' });
    expect([status, headers.get('www-authenticate')]).toEqual([401, 'Bearer realm="Patchbay"']);
    for (const foreign of [{ origin: 'https://example.com' }, { host: 'example.com' }]) {
      const headers = { authorization: `Bearer ${token}`, ...foreign };
      const answer = await new Promise((resolve) => request(hub.url + path, { headers }, resolve).end());
      expect(answer.resume().statusCode).toBe(403);
    }
  }
});

test('a rate limit gives 429 with Retry-After, and a pause 503', async () => {
  const as = await newToken('hasty', { callsPerMinute: 1 });
  expect((await rest('/tools/lab_echo', {}, { as })).status).toBe(200);
  const { status, headers, body } = await rest('/tools/lab_echo', {}, { as });
  expect(status).toBe(429);
  expect(body.error.message).toContain(`Try again in ${Number(headers.get('retry-after'))} seconds`);

  await hub.api.hub.set.mutate({ paused: true });
  expect(await rest('/tools/lab_echo', {})).toMatchObject({ status: 503, body: { error: { code: 'PAUSED' } } });
  await hub.api.hub.set.mutate({ paused: false });
});

test('a call waits for approval, and hanging up cancels one', async () => {
  const as = await newToken('careful');
  await permit('lab_echo', 'ask', 'careful');
  const waiting = async () => (await hub.api.hub.state.query()).approvals;
  const answer = rest('/tools/lab_echo', {}, { as });
  await expect.poll(waiting).toHaveLength(1);
  await hub.api.approvals.deny.mutate({ id: (await waiting())[0].id });
  expect(await answer).toMatchObject({ status: 403, body: { error: { code: 'DENIED' } } });

  const controller = new AbortController();
  rest('/tools/lab_hang', { mark: 1 }, { signal: controller.signal }).catch(() => {});
  await expect.poll(() => server.events('tools/call').at(-1).name).toBe('hang');
  controller.abort();
  await expect.poll(() => server.events('cancelled')).toMatchObject([{ arguments: { mark: 1 } }]);
});

test('our own openapi server drives the document, and adds no fault to it', async () => {
  const as = await newToken('looped');
  const settings = { document: `${hub.url}/openapi.json`, base_url: hub.url, operations: ['lab_echo', 'lab_plant'] };
  await hub.api.servers.add.mutate({
    id: 'via',
    source: { type: 'bundled', kind: 'openapi', settings },
    secrets: { token: as },
  });
  await expect.poll(async () => (await hub.api.servers.get.query({ id: 'via' })).tools).toBe(2);

  const tree = { children: [{ children: [] }] };
  const { structuredContent } = (await rest('/tools/via_lab_plant', { body: { tree } })).body;
  expect(structuredContent.status).toBe(200);
  expect(JSON.parse(structuredContent.body.content[0].text).given).toEqual({ tree });
  expect(await hub.json(['log', '--client', 'looped'])).toMatchObject([{ tool: 'lab_plant', outcome: 'ok' }]);

  await permit('lab_echo', 'block', 'looped');
  expect((await rest('/tools/via_lab_echo', {})).body.error.message).toContain('lab_echo is blocked in Patchbay');
  // A tree has no finite form, so the document's own reference has to stay.
  const { findings } = await hub.api.checks.server.query({ id: 'via' });
  expect(findings).toMatchObject([{ rule: 'references', places: [{ tool: 'lab_plant' }] }]);
  await hub.api.servers.remove.mutate({ id: 'via' });
});

test("the document is valid OpenAPI, and holds only its token's tools", async () => {
  const as = await newToken('limited');
  await permit('lab_echo', 'block', 'limited');
  const [whole, limited] = [(await rest('/openapi.json')).body, (await rest('/openapi.json', undefined, { as })).body];
  expect(await validate(structuredClone(whole))).toMatchObject({ valid: true, errors: [] });
  expect(whole.servers).toEqual([{ url: hub.url }]);
  expect(whole.components.schemas['lab_plant.arguments'].properties.tree.$ref).toBe(
    '#/components/schemas/lab_plant.arguments/$defs/node',
  );
  expect(Object.keys(whole.paths).filter((path) => !(path in limited.paths))).toEqual(['/tools/lab_echo']);
  expect(await rest('/tools/lab_echo', {}, { as })).toMatchObject({
    status: 403,
    body: { error: { code: 'BLOCKED' } },
  });
});
