import * as fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { cronProblem, localIso, nextOccurrence, readTime } from './times.ts';

afterEach(() => vi.unstubAllEnvs());

function occurrences(pattern: string, from: string, count: number): string[] {
  let time = Date.parse(from);
  return Array.from({ length: count }, () => {
    time = nextOccurrence(pattern, time);
    return localIso(time)
      .slice(5)
      .replace(/:00(?=[-+])/, '');
  });
}

test.each([
  ['keeps its hour in spring', '0 8 * * *', '2027-03-13T00:00-05:00', ['03-13T08:00-05:00', '03-14T08:00-04:00']],
  ['keeps its hour in autumn', '0 8 * * *', '2027-11-06T00:00-04:00', ['11-06T08:00-04:00', '11-07T08:00-05:00']],
  ['runs late in a skipped hour', '30 2 * * *', '2027-03-14T00:00-05:00', ['03-14T03:30-04:00', '03-15T02:30-04:00']],
  ['runs once in a repeated hour', '30 1 * * *', '2027-11-07T00:00-04:00', ['11-07T01:30-04:00', '11-08T01:30-05:00']],
  ['does not run again from within it', '30 1 * * *', '2027-11-07T01:10-05:00', ['11-08T01:30-05:00']],
  ['for every hour runs in both', '30 * * * *', '2027-11-07T01:00-04:00', ['11-07T01:30-04:00', '11-07T01:30-05:00']],
  ['for every hour of a day waits for it', '0 * * * MON', '2027-03-13T00:00-05:00', ['03-15T00:00-04:00']],
])('a pattern %s', (_how, pattern, from, expected) => {
  vi.stubEnv('TZ', 'America/New_York');
  expect(occurrences(pattern, from, expected.length)).toEqual(expected);
});

test.each([
  ['Europe/Berlin', '2027-03-28T01:00Z'],
  ['Europe/Berlin', '2027-10-31T01:00Z'],
  ['Australia/Lord_Howe', '2027-04-03T15:00Z'],
  ['America/Santiago', '2027-09-05T04:00Z'],
])('in %s around %s, a quarter of an hour stays one', async (zone, change) => {
  vi.stubEnv('TZ', zone);
  await fc.assert(
    fc.property(fc.integer({ min: -7_200_000, max: 7_200_000 }), (distance) => {
      const from = Date.parse(change) + distance;
      expect(nextOccurrence('*/15 * * * *', from)).toBe((Math.floor(from / 900_000) + 1) * 900_000);
      expect(readTime(localIso(from))).toBe(from - (from % 1000));
    }),
    { seed: 7, numRuns: 50 },
  );
});

test('a time with no offset is local on its own day, and one that is no time is refused', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  const times = ['2027-01-05T07:30', '2027-07-05 07:30:00', '2027-07-05t07:30z', '2027-07-05T07:30+0530'];
  expect(times.map((text) => new Date(readTime(text)).toISOString().slice(11, 16))).toEqual([
    '06:30',
    '05:30',
    '07:30',
    '02:00',
  ]);
  expect(readTime('20270705T073000,5+02')).toBe(Date.parse('2027-07-05T05:30:00.500Z'));
  for (const text of ['tomorrow', '2027-02-30T08:00', '2027-13-01T08:00', '2027-01-05', '2027-01-05T25:00', '5'])
    expect(() => readTime(text)).toThrow(/is not a date and time\. Write it in ISO 8601/);
});

test('a pattern that is malformed, or never comes, has a problem', () => {
  expect(['30 7 * * MON-FRI', '*/10 * * * * *', '@daily', '0 0 29 2 *'].filter(cronProblem)).toEqual([]);
  expect(
    ['', 'daily', '61 * * * *', '* * *', '0 0 30 2 *', '2030-01-01T00:00:00', '@often'].map(cronProblem),
  ).not.toContain(undefined);
});
