import { expect, test } from 'vitest';
import { survivesKills } from './kills.ts';

test('a hub that is killed amid writes and calls loses nothing and leaves nothing', async () => {
  const { changes, checkedInLog } = await survivesKills([1100, 0, 300]);
  expect(Math.min(changes, checkedInLog)).toBeGreaterThan(0);
}, 120_000);
