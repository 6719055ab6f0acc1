import { afterAll, onTestFinished, test } from 'vitest';
import { CHROMIUM, closeBrowser } from '../support/browser.ts';
import { ROOT } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';
import { installAndRunStory, run } from './install.ts';

afterAll(closeBrowser);

test.skipIf(!CHROMIUM)('installed from `npm pack`, the story runs', { timeout: 300_000 }, async () => {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  const printed = await run(path, 'npm', 'pack', '--ignore-scripts', ROOT);
  await installAndRunStory(path, `./${printed.trim().split('\n').at(-1)}`);
});
