import { pathToFileURL } from 'node:url';
import { afterAll, onTestFinished, test } from 'vitest';
import { CHROMIUM, closeBrowser } from '../support/browser.ts';
import { ROOT } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';
import { installAndRunStory } from './install.ts';

afterAll(closeBrowser);

test.skipIf(!CHROMIUM)(
  'installed from the last commit by a git URL, the story runs',
  { timeout: 600_000 },
  async () => {
    const { path, remove } = scratchFolder();
    onTestFinished(remove);
    await installAndRunStory(path, `git+${pathToFileURL(ROOT)}`);
  },
);
