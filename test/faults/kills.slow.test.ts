import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { survivesKills } from './kills.ts';

test('a hub that is killed 100 times loses nothing and leaves nothing', async () => {
  // Early, while it starts its servers; in full flow; and late enough for the log to be due.
  const life = fc.oneof(fc.nat(40), fc.nat(600), fc.integer({ min: 1200, max: 1800 }));
  const done = await survivesKills(await fc.sample(fc.noBias(life), { seed: 9, numRuns: 100 }));
  console.log(done);
  expect(Math.min(...Object.values(done))).toBeGreaterThan(0);
}, 1_800_000);
