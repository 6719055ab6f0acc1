import * as fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { FAULTS, startDouble } from '../kit/http/testing/double.ts';
import { documentWith, openDocument } from './testing/open.ts';

const api = await startDouble(() => ({ json: {} }));
const elsewhere = await startDouble(() => ({ json: { from: 'elsewhere' } }));
beforeEach(() => [api, elsewhere].forEach((double) => void double.reset()));
afterAll(() => Promise.all([api.close(), elsewhere.close()]));

const open = (document, settings) => openDocument(document, { base_url: api.url, ...settings });

/** What the API receives for one call, with its `url` as it was written. */
async function sent(document, args, settings) {
  await using server = await open(document, settings);
  let url = '';
  api.queue((_request, { req }) => {
    url = req.url;
    return { json: {} };
  });
  await server.call('act', args);
  return { ...api.requests.at(-1), url };
}

describe('a parameter', () => {
  const [list, map] = [['a', 'b c'], { k: 1, m: 'n' }];

  test.each([
    ['path', {}, list, '/x/a,b%20c'],
    ['path', { explode: true }, map, '/x/k=1,m=n'],
    ['path', { style: 'label' }, map, '/x/.k,1,m,n'],
    ['path', { style: 'label', explode: true }, list, '/x/.a.b%20c'],
    ['path', { style: 'matrix' }, list, '/x/;p=a,b%20c'],
    ['path', { style: 'matrix', explode: true }, map, '/x/;k=1;m=n'],
    ['query', {}, list, '/x?p=a&p=b%20c'],
    ['query', {}, map, '/x?k=1&m=n'],
    ['query', {}, false, '/x?p=false'],
    ['query', {}, null, '/x'],
    ['query', { explode: false }, ['a,b', 'c'], '/x?p=a%2Cb,c'],
    ['query', { style: 'spaceDelimited' }, [1, 2], '/x?p=1%202'],
    ['query', { style: 'pipeDelimited' }, [1, 2], '/x?p=1%7C2'],
    ['query', { style: 'deepObject' }, { k: { m: [1] } }, '/x?p%5Bk%5D%5Bm%5D%5B0%5D=1'],
    ['query', { allowReserved: true }, 'a/b&c', '/x?p=a/b%26c'],
    ['query', { content: { 'application/json': {} } }, { k: 1 }, '/x?p=%7B%22k%22%3A1%7D'],
  ])('in the %s with %j writes %j as %s', async (place, style, p, url) => {
    const document = documentWith(
      { parameters: [{ name: 'p', in: place, ...style }] },
      { path: place === 'path' ? '/x/{p}' : '/x' },
    );
    expect((await sent(document, { p })).url).toBe(url);
  });

  test('may share its name with others, but not set the host or the login', async () => {
    const parameters = [
      ...['header', 'cookie', 'query'].map((place) => ({ name: 'p', in: place })),
      ...['Host', 'Authorization'].map((name) => ({ name, in: 'header' })),
    ];
    const settings = { api_key: 'key', api_key_name: 'session', api_key_in: 'cookie' };
    const { url, headers } = await sent(
      documentWith({ parameters }),
      { p: list, p_cookie: 'a;b', p_query: 1 },
      settings,
    );
    expect([url, headers.p, headers.cookie]).toEqual(['/x?p=1', 'a,b c', 'p=a%3Bb; session=key']);
    await using server = await open(documentWith({ parameters }));
    expect(await server.refusal('act', { Host: 'a' })).toContain('This tool takes p, p_cookie, p_query.');
    expect(await server.refusal('act', { p: 'a\r\nb: c' })).toContain('one line of plain text');
  });

  test('stays text in a path and a query', async () => {
    await using server = await open(documentWith({ parameters: [{ name: 'q', in: 'query' }] }, { path: '/x/{p}/y' }));
    for (const p of ['', '.', '..']) expect(await server.refusal('act', { p })).toMatch(/^INVALID_ARGUMENTS/);
    const piece = fc.constantFrom(...'/\\?#&=+ {}é\n', '../', '%2e', '$&');
    for (const text of await fc.sample(fc.string({ unit: piece, minLength: 1 }), { seed: 9, numRuns: 40 })) {
      await server.call('act', { p: text, q: text });
      const { path, query } = api.requests.at(-1);
      expect([path.split('/').map(decodeURIComponent), [...query]]).toEqual([['', 'x', text, 'y'], [['q', text]]]);
    }
  });
});

test.each([
  [
    'application/merge-patch+json',
    { schema: { properties: { id: { type: 'integer' } } } },
    { id: '9007199254740993', name: '7' },
    '{"id":9007199254740993,"name":"7"}',
  ],
  [
    'application/x-www-form-urlencoded',
    { encoding: { a: { style: 'deepObject' } } },
    { a: { b: 1 }, c: [1, 2] },
    'a%5Bb%5D=1&c=1&c=2',
  ],
  ['text/csv', {}, 'a,b', 'a,b'],
  ['application/octet-stream', {}, { base64: 'aGk=' }, 'hi'],
])('a body is sent as %s', async (type, media, body, expected) => {
  const document = documentWith({ requestBody: { content: { [type]: media } } }, { method: 'post' });
  expect(await sent(document, { body })).toMatchObject({
    method: 'POST',
    headers: { 'content-type': type },
    body: expected,
  });
});

test('a 2.0 document gives its server, lists, form and body', async () => {
  const list = (name, place, collectionFormat) => ({
    name,
    in: place,
    type: 'array',
    items: { type: 'integer' },
    collectionFormat,
  });
  const version2 = (parameters) => ({
    ...{ swagger: '2.0', host: new URL(api.url).host, basePath: '/v2', schemes: ['http'] },
    paths: {
      '/x': { parameters: parameters.slice(0, 1), post: { operationId: 'act', parameters: parameters.slice(1) } },
    },
    parameters: { shared: list('f', 'formData') },
    definitions: { Pet: { properties: { age: { type: 'integer', 'x-nullable': true } } } },
  });
  const form = version2([
    { $ref: '#/parameters/shared' },
    list('g', 'formData', 'multi'),
    list('a', 'query'),
    list('t', 'query', 'tsv'),
  ]);
  expect(
    await sent(form, { a: [1, 2], t: [3, 4], body: { f: [5, 6], g: [7, 8] } }, { base_url: undefined }),
  ).toMatchObject({
    url: '/v2/x?a=1,2&t=3%094',
    body: 'f=5,6&g=7&g=8',
  });
  const json = version2([{ name: 'pet', in: 'body', schema: { $ref: '#/definitions/Pet' } }]);
  expect((await sent(json, { body: { age: null } })).body).toBe('{"age":null}');
  const upload = version2([{ name: 'scan', in: 'formData', type: 'file' }]);
  expect((await sent(upload, { body: { scan: { text: 'hi' } } })).body).toMatch(
    /name="scan"; filename="scan".*\r\n\r\nhi\r\n/s,
  );
});

describe('a secret', () => {
  const SECRET = 's3cret+value';
  const keyIn = (place) =>
    documentWith(
      { parameters: [{ name: 'key', in: place, required: true }] },
      { components: { securitySchemes: { any: { type: 'apiKey', name: 'key', in: place } } } },
    );

  test.each([
    [{ token: SECRET }, documentWith({}), { headers: { authorization: `Bearer ${SECRET}` } }],
    [
      { username: 'é', password: SECRET },
      documentWith({}),
      { headers: { authorization: 'Basic w6k6czNjcmV0K3ZhbHVl' } },
    ],
    [{ api_key: SECRET }, keyIn('header'), { headers: { key: SECRET } }],
    [{ api_key: SECRET }, keyIn('cookie'), { headers: { cookie: `key=${SECRET}` } }],
    [{ api_key: SECRET }, keyIn('query'), { url: '/x?key=s3cret%2Bvalue' }],
  ])('%j reaches the API, and no host that it redirects to', async (settings, document, expected) => {
    const { url, ...request } = await sent(document, {}, settings);
    expect({ url, ...request }).toMatchObject(expected);
    await using server = await open(document, settings);
    api.queue({ status: 302, headers: { location: elsewhere.url + url } });
    expect((await server.call('act')).body).toEqual({ from: 'elsewhere' });
    const [{ headers, query }] = elsewhere.requests;
    expect(JSON.stringify([headers, [...query]])).not.toMatch(/s3cret|authorization/);
  });

  test('is kept out of the links in a result', async () => {
    await using server = await open(keyIn('query'), { api_key: SECRET });
    api.queue({ json: { next: '/x?key=s3cret%2Bvalue&page=2' } });
    expect((await server.call('act')).body).toEqual({ next: '/x?key=…&page=2' });
  });

  const AWKWARD = 'hush "hush"/+~ (0123456789)';
  test.each([
    [{ username: 'me', password: AWKWARD }, 'header'],
    [{ api_key: AWKWARD }, 'header'],
    [{ api_key: AWKWARD }, 'cookie'],
    [{ api_key: AWKWARD }, 'query'],
  ])('%j in a %s is masked however a failure or a result spells it', async (settings, place) => {
    await using server = await open(settings.api_key ? keyIn(place) : documentWith({}), settings);
    const errors = [AWKWARD, encodeURIComponent(AWKWARD), new URLSearchParams({ key: AWKWARD }).toString()];
    api.queue({ status: 400, json: { errors } }, { json: errors });
    expect(await server.refusal('act')).toContain('{"errors":["…","…","key=…"]}');
    expect((await server.call('act')).body).toEqual(['…', '…', 'key=…']);
  });

  test('that is an ordinary word leaves a result as it is', async () => {
    await using server = await open(documentWith({}), { username: 'me', password: 'admin' });
    api.queue({ json: { role: 'admin' } });
    expect((await server.call('act')).body).toEqual({ role: 'admin' });
  });

  test('goes to no host that only the document names, nor to the host of the document', async () => {
    const servers = [{ url: elsewhere.url }];
    await expect(openDocument(documentWith({}, { servers }), { token: SECRET })).rejects.toThrow(
      `Set base_url in this server's settings. The document names ${elsewhere.url}.`,
    );
    elsewhere.queue({
      json: documentWith({ servers: [{ url: `${elsewhere.url}/own` }] }, { servers: [{ url: api.url }] }),
    });
    await using server = await open('', { document: `${elsewhere.url}/doc`, token: SECRET });
    expect(await server.refusal('act')).toMatch(/^OTHER_HOST/);
    expect(elsewhere.requests.map(({ path, headers }) => [path, headers.authorization])).toEqual([['/doc', undefined]]);
  });

  test("opens a document on the API's own host", async () => {
    api.queue({ json: documentWith({}) });
    await using _server = await open('', { document: `${api.url}/doc`, token: SECRET });
    expect(api.requests[0].headers.authorization).toBe(`Bearer ${SECRET}`);
  });

  test('needs a place', async () => {
    await expect(open(documentWith({}), { api_key: SECRET })).rejects.toThrow('does not say where an API key goes');
    await expect(open(documentWith({}), { password: SECRET })).rejects.toThrow('a password needs a username');
  });
});

describe('a reply', () => {
  const promising = (type, method) => documentWith({ responses: { 200: { content: { [type]: {} } } } }, { method });
  const { NO_CONTENT: _success, ...faults } = FAULTS;
  const page = { headers: { 'content-type': 'text/html' }, body: '<html><title>Sign in</title></html>' };

  test.each([
    ...Object.entries(faults),
    ['HTML_REPLY', page],
    ['BAD_REPLY', { headers: { 'content-type': 'application/json' }, body: '{"cut' }],
  ])('fails as %s', async (code, answer) => {
    await using server = await open(promising('application/json'));
    api.queue(answer);
    expect(await server.refusal('act')).toMatch(new RegExp(`^${code}`));
  });

  test.each([
    ['text/html', page, page.body],
    ['application/json', { headers: { 'content-type': 'text/plain' }, body: '[1]' }, [1]],
    ['application/json', { status: 304 }, null],
  ])('that should be %s is read from %j', async (type, answer, body) => {
    await using server = await open(promising(type));
    api.queue(answer);
    expect((await server.call('act')).body).toEqual(body);
  });

  test('that fails a POST is not safe to retry', async () => {
    await using server = await open(promising('application/json', 'post'));
    api.queue(FAULTS.SERVICE_ERROR);
    expect(await server.refusal('act')).toMatch(/Safe to retry: no$/);
  });
});
