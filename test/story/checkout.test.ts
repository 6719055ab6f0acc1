import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser } from '../support/browser.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { runStory } from './story.ts';

afterAll(closeBrowser);

test.skipIf(!CHROMIUM)('from what `npm start` prints, the story runs', { timeout: 180_000 }, async () => {
  await using hub = await TestHub.create();
  const env = { ...hub.env, PATCHBAY_HEADLESS: '1' };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [join(ROOT, 'scripts/launch.ts')], { env });
  expect(stderr).toContain('The tray app cannot open, because');
  await runStory(hub, stdout.trim(), ROOT);
});
