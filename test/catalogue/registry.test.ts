import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Registry } from '../../app/catalogue/registry/registry.ts';
import { scratchFolder } from '../support/scratch.ts';
import { record, startRegistry } from './registry-double.ts';

let double: Awaited<ReturnType<typeof startRegistry>>;
let scratch: ReturnType<typeof scratchFolder>;
const cache = () => join(scratch.path, 'cache.json');
/** A new one each time, as after a restart of the hub. */
const registry = (url = double.url) => new Registry(cache(), () => url);
const namesOf = ({ entries }) => entries.map(({ name }) => name);
const inTwoHours = () => vi.setSystemTime(Date.now() + 2 * 3600_000);

beforeEach(async () => {
  scratch = scratchFolder();
  double = await startRegistry([
    ...Array.from({ length: 65 }, (_, index) => record(`com.example/tool-${index}`)),
    record('org.other/weather', { description: 'Forecasts' }),
    record('org.other/old', {}, 'deprecated'),
    record('org.other/spam', {}, 'deleted'),
    record('org.other/not a name'),
  ]);
});

afterEach(async () => {
  vi.useRealTimers();
  await double.close();
  scratch.remove();
});

test('pages follow the cursor to the end', async () => {
  const pages = [await registry().search('Tool')];
  while (pages.at(-1).nextCursor) pages.push(await registry().search('Tool', { cursor: pages.at(-1).nextCursor }));
  expect(pages.map(({ entries }) => entries.length)).toEqual([30, 30, 5]);
  expect(new Set(pages.flatMap(namesOf)).size).toBe(65);
  expect(double.requests[0]).toBe('/v0.1/servers?limit=30&version=latest&search=tool');
});

test('deleted entries are hidden, deprecated ones marked and unreadable ones counted', async () => {
  const result = await registry().search('other');
  expect(result.entries.map(({ name, deprecated }) => [name, deprecated])).toEqual([
    ['org.other/weather', null],
    ['org.other/old', 'It is deprecated.'],
  ]);
  expect(result.unreadable).toBe(1);
  await expect(registry().entry('org.other/spam')).rejects.toThrow('was removed from the registry');
});

test('an answer is reused for an hour, unless a new one is asked for', async () => {
  expect(await registry().search('weather')).toMatchObject({ isCached: false });
  expect(await registry().search('weather')).toMatchObject({ isCached: true, offline: null });
  expect((await registry().entry('org.other/weather')).description).toBe('Forecasts');
  expect(double.requests).toHaveLength(1);
  expect(await registry().search('weather', { refresh: true })).toMatchObject({ isCached: false });
  inTwoHours();
  expect(await registry().search('weather')).toMatchObject({ isCached: false });
  expect(double.requests).toHaveLength(3);
});

test('offline, saved results stand in and say so, also for other words', async () => {
  const { fetchedAt } = await registry().search('other');
  await double.close();
  inTwoHours();
  const again = await registry().search('other');
  expect(again).toMatchObject({ fetchedAt, offline: expect.stringContaining('cannot be reached') });
  expect(again.entries).toHaveLength(2);
  expect(namesOf(await registry().search('forecast'))).toEqual(['org.other/weather']);
  expect((await registry().entry('org.other/weather')).version).toBe('1.0.0');
  await expect(registry().search('never seen')).rejects.toThrow('Check your connection');
});

test('an entry is asked for by name, and a damaged cache only costs a request', async () => {
  writeFileSync(cache(), '{"version":1,"pages":[');
  expect((await registry().entry('org.other/weather', '1.0.0')).name).toBe('org.other/weather');
  expect(double.requests).toEqual(['/v0.1/servers/org.other%2Fweather/versions/1.0.0']);
  await expect(registry().entry('org.other/weather', '9.0.0')).rejects.toThrow('has no such entry');
});

test.each([
  ['is not working (HTTP 503)', (response) => response.writeHead(503).end('<h1>Down</h1>')],
  ['Try again in 30 seconds', (response) => response.writeHead(429, { 'retry-after': '30' }).end()],
  ['sent no JSON (HTTP 200)', (response) => response.end('<html>Log in to the Wi-Fi</html>')],
  ['sent no JSON (HTTP 204)', (response) => response.writeHead(204).end()],
  ['did not answer with a list', (response) => response.end('{"items":[]}')],
  ['did not answer with a list', (response) => response.writeHead(404).end()],
  ['sent more than 8 MiB', (response) => response.end(Buffer.alloc(9 * 1024 * 1024, ' '))],
  ['cannot be reached', (response) => response.destroy()],
])('a failure has its own message: %s', async (message, fault) => {
  double.fault = fault;
  await expect(registry().search('tool')).rejects.toThrow(message);
});

test("a refused search gives the registry's reason, and not saved results", async () => {
  await registry().search('tool');
  await expect(registry().search('to')).rejects.toThrow('search needs at least 3 characters');
});
