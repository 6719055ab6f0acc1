import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { HttpClient, type HttpOptions } from './client.ts';
import { collectPages, nextLink } from './paging.ts';
import { FAULTS, startDouble } from './testing/double.ts';
import { urlPath } from './url-path.ts';

const home = await startDouble(() => ({ json: { ok: true } }));
const other = await startDouble(() => ({ json: { from: 'elsewhere' } }));
afterAll(() => Promise.all([home.close(), other.close()]));
beforeEach(() => {
  home.reset();
  other.reset();
});

const credentials = { headers: { Authorization: 'Bearer s3cret' }, query: { key: 'k3y' } };
const client = (options: Partial<HttpOptions> = {}) =>
  new HttpClient({ service: 'Shop', baseUrl: `${home.url}/api/`, credentials, ...options });
const get = (request = {}, options = {}) => client(options).json(z.unknown(), { path: 'items', ...request });
const failure = (request = {}, options = {}) => get(request, options).catch((error) => error);
const redirect = (location: string, status = 302) => ({ status, headers: { location } });

test('sends the path under the base, repeats list keys, and adds the credentials', async () => {
  await get({ path: 'items?a=x,y', query: { id: [1, 2], q: 'v1+2 &', none: undefined } });
  const [{ path, query, headers }] = home.requests;
  expect([path, ...query].join(' ')).toBe('/api/items a,x,y id,1 id,2 q,v1+2 & key,k3y');
  expect(headers).toMatchObject({ authorization: 'Bearer s3cret', 'user-agent': expect.stringContaining('Patchbay') });
});

test('any text stays within one segment of a path', async () => {
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('../x', '%2e%2e', 'a/b?c#d', '\\..\\'));
  const check = (value: string) => {
    if (['', '.', '..'].includes(value)) return void expect(() => urlPath`${value}`).toThrow('cannot be part of');
    expect(new URL(urlPath`http://h/a/${value}/b`).pathname.split('/').map(decodeURIComponent)).toEqual([
      '',
      'a',
      value,
      'b',
    ]);
  };
  await fc.assert(fc.property(text, check), { seed: 1, examples: [['..'], ['.']] });
});

test('a number too large to hold stays the digits that were sent', async () => {
  home.queue({ body: '\uFEFF{"id": 9007199254740993, "count": 3, "rate": 0.12345678901234567}' });
  expect(await get()).toEqual({ id: '9007199254740993', count: 3, rate: 0.12345678901234566 });
});

describe('failures', () => {
  test.each(Object.entries(FAULTS))('%s', async (code, answer) => {
    home.queue(answer);
    expect(await failure()).toMatchObject({ code, retrySafe: true, reason: expect.stringMatching(/^Shop .*HTTP \d+/) });
  });

  test.each([
    [{ body: '<!DOCTYPE html><title>Sign in</title>' }, 'HTML_REPLY', 'It said: Sign in'],
    [{ body: '{"cut' }, 'BAD_REPLY', 'not JSON'],
    [{ status: 400, json: { detail: { message: 'Bad field' } } }, 'BAD_REQUEST', 'It said: Bad field'],
    [{ status: 422, json: { message: 'Invalid', errors: [{ field: 'name' }] } }, 'BAD_REQUEST', '"field":"name"'],
    [{ status: 404, body: '<response><msg type="ERROR">No\nway</msg></response>' }, 'NOT_FOUND', 'It said: No way'],
    [{ status: 401, json: { error: 's3cret or k3y is wrong' } }, 'BAD_TOKEN', 'It said: … or … is wrong'],
  ])('%j', async (answer, code, words) => {
    home.queue(answer);
    expect(await failure()).toMatchObject({ code, reason: expect.stringContaining(words) });
  });

  test('a POST that may have run is not safe to retry, and is sent once', async () => {
    home.queue((_, response) => void response.destroy(), FAULTS.SERVICE_ERROR, FAULTS.BAD_TOKEN);
    expect(await failure({ body: 'x' })).toMatchObject({ code: 'UNREACHABLE', retrySafe: false });
    expect(await failure({ body: 'x' })).toMatchObject({ code: 'SERVICE_ERROR', retrySafe: false });
    expect(await failure({ body: 'x' })).toMatchObject({ code: 'BAD_TOKEN', retrySafe: true });
    expect(home.requests).toHaveLength(3);
  });

  test('a reply that stalls times out, and a cancelled one is no failure of the service', async () => {
    const cancel = new AbortController();
    home.queue(() => void cancel.abort(new Error('Cancelled')));
    expect((await failure({ signal: cancel.signal })).message).toBe('Cancelled');
    await using stalling = await startDouble((_, response) => void response.write('{'));
    expect(await failure({ timeoutMs: 50 }, { baseUrl: stalling.url })).toMatchObject({ code: 'TIMEOUT' });
  });

  test('the size cap counts unpacked bytes', async () => {
    const large = { headers: { 'content-encoding': 'gzip' }, body: gzipSync('x'.repeat(100_000)) };
    home.queue(large, large);
    expect(await failure({ maxBytes: 1000 })).toMatchObject({ code: 'REPLY_TOO_LARGE' });
    const cut = await client().send({ path: '', maxBytes: 3, truncate: true });
    expect([cut.truncated, String(cut.bytes)]).toEqual([true, 'xxx']);
  });

  test('an empty body that claims to be packed is still empty', async () => {
    home.queue(
      { status: 204, headers: { 'content-encoding': 'gzip' } },
      { body: '', headers: { 'content-encoding': 'br' } },
    );
    expect([(await failure()).code, (await failure()).code]).toEqual(['NO_CONTENT', 'EMPTY_REPLY']);
  });

  test('a header cannot be split', async () => {
    expect(await failure({ headers: { 'x-note': 'a\r\nx-admin: 1' } })).toMatchObject({ code: 'BAD_REQUEST' });
    expect(home.requests).toEqual([]);
  });
});

test('a 429 waits as long as it is asked to, or longer each time, and then gives up', async () => {
  const waits: number[] = [];
  const options = { wait: async (ms: number) => waits.push(ms) };
  home.queue({ status: 429, headers: { 'retry-after': '2' } }, { status: 429, headers: { 'ratelimit-reset': '3' } });
  expect(await get({}, options)).toEqual({ ok: true });
  home.queue(...Array(4).fill({ status: 429 }));
  expect(await failure({}, options)).toMatchObject({ code: 'RATE_LIMITED' });
  home.queue({ status: 429, headers: { 'x-shop-rate-limit-reset': String(Date.now() / 1000 + 900) } });
  expect((await failure({}, options)).reason).toMatch(/for another [89]\d\d s/);
  expect(waits).toEqual([2000, 3000, 250, 500, 1000]);
});

describe('redirects', () => {
  test('within the origin they keep the credentials, and a 307 keeps the body', async () => {
    home.queue(redirect('/moved?key=k3y', 307), redirect('/done', 303));
    await get({ form: { a: 'b c' } });
    expect(home.requests.map((r) => `${r.method} ${r.path}?${r.query} ${r.headers.authorization} ${r.body}`)).toEqual([
      'POST /api/items?key=k3y Bearer s3cret a=b+c',
      'POST /moved?key=k3y Bearer s3cret a=b+c',
      'GET /done?key=k3y Bearer s3cret ',
    ]);
  });

  test('another origin is refused, as are a body sent there and a loop', async () => {
    home.queue(redirect(other.url), redirect(other.url, 307), ...Array(6).fill(redirect('/again')));
    expect((await failure()).code).toBe('REDIRECT_REFUSED');
    expect((await failure({ body: 'x' }, { followElsewhere: true })).code).toBe('REDIRECT_REFUSED');
    expect((await failure()).reason).toContain('more than 5 times');
    expect(other.requests).toEqual([]);
  });

  test('where another origin is allowed it gets no credentials, and cannot send us back with them', async () => {
    home.queue(redirect(`${other.url}/file?key=k3y&page=2`));
    other.queue(redirect(`${home.url}/admin`));
    await get({ headers: { cookie: 'session=s3cret' } }, { followElsewhere: true });
    const later = [other.requests[0], home.requests[1]];
    expect(later.map(({ path, query }) => `${path}?${query}`)).toEqual(['/file?page=2', '/admin?']);
    expect(JSON.stringify(later)).not.toContain('s3cret');
  });
});

test('paging follows cursors until it has enough, and ends when one repeats', async () => {
  const link = (cursor: string) => ({
    link: `</p?a=1,2>; rel="previous"; cursor="0", </p>; rel=next; cursor="${cursor}"`,
  });
  const readPage = async () => {
    const reply = await client().send({ path: '' });
    return { items: JSON.parse(String(reply.bytes)), next: nextLink(reply)?.cursor };
  };
  const pages = [
    { json: [1, 2], headers: link('b') },
    { json: [3, 4], headers: link('c') },
  ];
  home.queue(...pages, ...pages, { json: [5], headers: link('b') });
  expect(await collectPages(3, readPage)).toEqual({ items: [1, 2, 3, 4], next: 'c' });
  expect(await collectPages(99, readPage)).toEqual({ items: [1, 2, 3, 4, 5], next: undefined });
});
