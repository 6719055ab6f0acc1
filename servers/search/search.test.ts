import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { codesUnderFaults, OWN_CODES, startDouble } from '../kit/http/testing/double.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifest } from './manifest.ts';
import { start } from './start.ts';

const FORBIDDEN = { status: 403, headers: { 'content-type': 'text/html' }, body: '<!doctype html><title>403</title>' };
const hit = (n: number) => ({
  url: `https://example.com/${n}`,
  title: `Page ${n}`,
  content: 'Words',
  engines: ['brave'],
  publishedDate: null,
});
const searxng = await startDouble(({ path, query }) => {
  if (path !== '/searx/search' || query.get('format') !== 'json') return { body: '<html></html>' };
  if (query.get('q')?.startsWith('!!')) return { status: 302, headers: { location: duckDuckGo.url } };
  const answers = [{ answer: '42', template: 'answer/legacy.html' }, 'older style'];
  return {
    json: { results: [1, 2, 3].map(hit), answers, suggestions: ['more'], unresponsive_engines: [['bing', 'CAPTCHA']] },
  };
});

const NOTHING = {
  Type: '',
  Heading: '',
  AbstractText: '',
  Answer: '',
  Image: '',
  Infobox: '',
  Redirect: '',
  Results: [],
  RelatedTopics: [],
};
const topic = (Text: string) => ({ Text, FirstURL: `https://example.com/${Text}`, Result: `<a>${Text}</a>` });
const ANSWERS = {
  tin: {
    Type: 'A',
    Heading: 'Tin',
    AbstractText: 'A metal.',
    AbstractSource: 'Wikipedia',
    Image: '/i/tin.jpg',
    Infobox: {
      content: [
        { label: 'Symbol', value: 'Sn' },
        { label: 'Instance of', value: { id: 'Q1' } },
      ],
    },
    RelatedTopics: [topic('Pewter'), { Name: 'Alloys', Topics: [topic('Bronze')] }],
  },
  '2+2': { Type: 'E', Answer: { from: 'calculator', result: '4' } },
  '!w tin': { Type: 'E', Redirect: 'https://example.com/wiki' },
};
const duckDuckGo = await startDouble(({ query }) => {
  if (query.get('q')?.startsWith('!') && query.get('no_redirect') !== '1')
    return { status: 303, headers: { location: '/away' } };
  return {
    status: 202,
    headers: { 'content-type': 'application/x-javascript' },
    json: { ...NOTHING, ...ANSWERS[query.get('q')] },
  };
});

const settings = { searxng_url: `${searxng.url}/searx/`, searxng_login: 'me:pw', duckduckgo_url: duckDuckGo.url };
const server = await connect(manifest, start, { settings });
afterAll(() => Promise.all([server.close(), searxng.close(), duckDuckGo.close()]));
beforeEach(() => {
  searxng.reset();
  duckDuckGo.reset();
});

describe('web_search', () => {
  test('passes the filters on, and gives results with the engines that failed', async () => {
    const filters = { page: 2, categories: ['news', 'it'], time_range: 'week', safe_search: 'off' };
    expect(await server.call('web_search', { query: 'c++ & format=csv', limit: 2, ...filters })).toMatchObject({
      results: [{ title: 'Page 1', snippet: 'Words', published: null }, { url: 'https://example.com/2' }],
      left_out: 1,
      answers: ['42', 'older style'],
      failed_engines: ['bing: CAPTCHA'],
    });
    const [{ query, headers }] = searxng.requests;
    expect(Object.fromEntries(query)).toEqual({
      q: 'c++ & format=csv',
      format: 'json',
      pageno: '2',
      categories: 'news,it',
      time_range: 'week',
      safesearch: '0',
    });
    expect(headers.authorization).toBe(`Basic ${btoa('me:pw')}`);
  });

  test('tells no results from engines that failed', async () => {
    searxng.queue({ json: { results: [] } }, { json: { results: [], unresponsive_engines: [['brave', 'timeout']] } });
    expect((await server.call('web_search', { query: 'x' })).results).toEqual([]);
    expect(await server.refusal('web_search', { query: 'x' })).toMatch(/^ENGINES_FAILED: .*brave: timeout/);
  });

  test('does not follow a bang to another site', async () => {
    expect(await server.refusal('web_search', { query: '!!g cats' })).toMatch(/^REDIRECT_REFUSED: .*\n.*bang/);
    expect(duckDuckGo.requests).toEqual([]);
  });

  test('says how to switch JSON on and get past the limiter', async () => {
    searxng.queue(FORBIDDEN, { status: 429, body: 'Too Many Requests' });
    expect(await server.refusal('web_search', { query: 'x' })).toContain('search.formats');
    expect(await server.refusal('web_search', { query: 'x' })).toContain('pass_ip');
    const codes = await codesUnderFaults(searxng, () => server.refusal('web_search', { query: 'x' }));
    expect(codes).toEqual({ ...OWN_CODES, MISSING_SCOPE: 'JSON_SWITCHED_OFF' });
  });
});

describe('instant_answer', () => {
  const ask = (query: string) => server.call('instant_answer', { query });

  test("gives a topic's summary with its credit, and never SearXNG's login", async () => {
    expect(await ask('tin')).toMatchObject({
      found: true,
      summary: 'A metal.',
      source: 'Wikipedia',
      image_url: 'https://duckduckgo.com/i/tin.jpg',
      facts: [{ label: 'Symbol', value: 'Sn' }],
      related: [{ text: 'Pewter' }, { text: 'Bronze' }],
      attribution: 'Results from DuckDuckGo',
    });
    expect(duckDuckGo.requests[0].headers.authorization).toBeUndefined();
    expect(await ask('2+2')).toMatchObject({ found: true, answer: '4' });
  });

  test('no answer is not no results, and a bang is not followed', async () => {
    expect(await ask('best tin opener')).toMatchObject({
      found: false,
      note: expect.stringContaining('no instant answer'),
    });
    expect(await ask('!w tin')).toMatchObject({ found: false, note: expect.stringContaining('not followed') });
  });

  test('words each failure of the service', async () => {
    expect(await codesUnderFaults(duckDuckGo, () => server.refusal('instant_answer', { query: 'x' }))).toEqual(
      OWN_CODES,
    );
  });
});

test.each(['web_search', 'instant_answer'])('%s refuses a blank query', async (tool) => {
  expect(await server.refusal(tool, { query: ' ' })).toMatch(/^INVALID_ARGUMENTS: query/);
});

test.each([
  [{ searxng_url: undefined }, 'instant_answer'],
  [{ instant_answers: false }, 'web_search'],
])('with %j it offers only %s', async (changes, tool) => {
  await using partial = await connect(manifest, start, { settings: { ...settings, ...changes } });
  expect((await partial.client.listTools()).tools.map(({ name }) => name)).toEqual([tool]);
});
