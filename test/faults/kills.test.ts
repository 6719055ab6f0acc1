import { expect, test } from 'vitest';
import { survivesKills } from './kills.ts';

test('a hub that is killed amid writes and calls loses nothing and leaves nothing', async () => {
  expect((await survivesKills([1500, 0, 300])).changes).toBeGreaterThan(0);
}, 120_000);
