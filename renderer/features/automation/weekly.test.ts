import { Cron } from 'croner';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { cronOf, DAYS, weeklyOf } from './weekly.ts';

const runs = (pattern: string) => new Cron(pattern, { utcOffset: 0 }).nextRuns(8, new Date(0));

test('a pattern that the form shows as days and a time means the same when it is written back', async () => {
  const day = fc.constantFrom(...DAYS, '0', '1', '5', '6', '7');
  const week = fc.array(fc.array(day, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.property(fc.nat(59), fc.nat(23), week, (minute, hour, ranges) => {
      const pattern = `${minute} ${hour} * * ${ranges.map((range) => range.join('-')).join()}`;
      const weekly = weeklyOf(pattern);
      fc.pre(weekly !== undefined);
      expect(runs(cronOf(weekly))).toEqual(runs(pattern));
      expect(weeklyOf(cronOf(weekly))).toEqual(weekly);
    }),
    { seed: 7, numRuns: 200 },
  );
  expect(['*/5 8 * * *', '0 8 1 * *', '0 8 * * 1#2', '@daily'].map(weeklyOf)).toEqual(Array(4).fill(undefined));
});
