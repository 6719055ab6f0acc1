import { readdirSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, expectAccessible, openWindow } from '../support/browser.ts';
import { TestHub } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';
import { fakeNpx } from './fake-npx.ts';
import { bundleOf } from './make-bundle.ts';
import { npmPackage, record, startRegistry } from './registry-double.ts';

const scratch = scratchFolder();
const HTML = '<img src=x onerror=alert(1)>';

afterAll(async () => {
  await closeBrowser();
  scratch.remove();
});

test.skipIf(!CHROMIUM)(
  'a recipe, the registry and a dropped bundle, from the window',
  { timeout: 120_000 },
  async ({ onTestFinished }) => {
    const { PATH, gate } = fakeNpx(scratch.path);
    const registry = await startRegistry(
      Array.from({ length: 31 }, (_, index) =>
        record(`com.example/tool-${index}`, { description: HTML, packages: [npmPackage('tool')] }),
      ),
    );
    onTestFinished(registry.close);
    await using hub = await TestHub.start({
      env: { PATH },
      settings: { registryUrl: registry.url, firstRunDismissed: true },
    });
    const page = await openWindow(hub, '/servers');
    const dialog = page.getByRole('dialog');
    const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

    await page.getByRole('link', { name: 'Browse catalogue' }).click();
    await page.getByRole('button', { name: 'Filesystem' }).waitFor();
    await expectAccessible(page);
    await page.getByRole('searchbox').fill('brave');
    await press('Brave Search');
    await press('Continue');
    await dialog.getByText('Required.').waitFor();
    await dialog.getByLabel('API key').fill('hunter2-brave');
    await expectAccessible(page);
    await press('Continue');
    await dialog.getByText('BRAVE_API_KEY=•••••• npx -y @brave/').waitFor();
    expect(await page.content()).not.toContain('hunter2');
    expect((await hub.api.hub.state.query()).servers).toEqual([]);
    await press('Add and run');
    await dialog.getByText('Downloading left-1.0.0').waitFor();
    writeFileSync(gate, '');
    await page.getByRole('group', { name: 'brave' }).getByText('Running').waitFor();

    await page.getByRole('main').getByRole('link', { name: 'Catalogue', exact: true }).click();
    await page.getByRole('radio', { name: 'MCP Registry' }).click();
    await page.getByRole('searchbox').fill('tool');
    expect(registry.requests).toEqual([]);
    await press('Search');
    await press('Show more');
    await page.getByRole('group', { name: 'com.example/tool-30' }).getByText(HTML).waitFor();
    await press('Add tool-30: npm package');
    await press('Continue');
    await dialog.getByText('npx -y tool@1.0.0').waitFor();
    await press('Cancel');

    const buffer = await bundleOf();
    await page.locator('input[type=file]').setInputFiles({ name: 'notes.mcpb', mimeType: 'application/zip', buffer });
    await dialog.getByLabel('Most notes').waitFor();
    await press('Cancel');
    await expect.poll(() => readdirSync(hub.home.bundles, { recursive: true })).toEqual(['opened']);

    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], 'notes.mcpb'));
        return transfer;
      },
      [...buffer],
    );
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await dialog.getByLabel('API key').fill('hunter2-notes');
    await press('Continue');
    await dialog.getByText('NOTES_KEY=•••••• node').waitFor();
    await press('Add and run');
    await page.getByRole('group', { name: 'notes' }).getByText('Running').waitFor();
    expect(page.problems).toEqual([]);
  },
);
