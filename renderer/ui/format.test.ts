import { expect, test } from 'vitest';
import {
  formatBytes,
  formatCompact,
  formatCount,
  formatDuration,
  formatRelativeTime,
  formatTime,
  shorten,
} from './format.ts';

test.each([
  [0.2, '<1 ms'],
  [84.4, '84 ms'],
  [999.6, '1 s'],
  [1240, '1.2 s'],
  [59_990, '1 min'],
  [185_000, '3 min 5 s'],
  [3_599_900, '1 h'],
  [7_800_000, '2 h 10 min'],
  [Number.NaN, '–'],
])('a duration of %d ms reads %s', (milliseconds, text) => {
  expect(formatDuration(milliseconds)).toBe(text);
});

test.each([
  [0, '0 B'],
  [1536, '1.5 KB'],
  [1024 ** 2 - 1, '1 MB'],
  [5 * 1024 ** 3, '5 GB'],
  [-1, '–'],
])('%d bytes read %s', (bytes, text) => {
  expect(formatBytes(bytes)).toBe(text);
});

test('times are told from now', () => {
  const now = new Date(2030, 4, 20, 12).getTime();
  expect(formatRelativeTime(now + 500, now)).toBe('just now');
  expect(formatRelativeTime(now - 330_000, now)).toBe('5 min ago');
  expect(formatRelativeTime(now + 7_200_000, now)).toBe('in 2 h');
  expect(formatRelativeTime(new Date(2030, 4, 19, 11).toISOString(), now)).toBe('1 day ago');
  expect(formatRelativeTime(new Date(2030, 0, 2), now)).toBe('Jan 2, 2030');
  expect(formatRelativeTime('never', now)).toBe('–');
  expect(formatTime(new Date(2030, 4, 20, 0, 3, 27), now)).toBe('00:03:27');
  expect(formatTime(new Date(2030, 4, 19, 14, 3, 27), now)).toBe('May 19, 2030, 14:03:27');
});

test('counts agree with their noun', () => {
  expect([formatCount(1, 'tool'), formatCount(1200, 'entry', 'entries'), formatCompact(12_345)]).toEqual([
    '1 tool',
    '1,200 entries',
    '12.3K',
  ]);
});

test('shortening keeps characters whole', () => {
  expect([shorten('abc', 3), shorten('abcd', 3), shorten('a😀bc', 3)]).toEqual(['abc', 'ab…', 'a…']);
});
