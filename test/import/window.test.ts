import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { UNRULY } from '../support/unruly.ts';
import { see, sharedWindow } from '../window/fixtures/shared-window.ts';
import { ref } from './scratch-importer.ts';

let hub: TestHub;
let page: WindowPage;
const { button, field, dialog, sidebar } = sharedWindow('/servers', (...shared) => ([hub, page] = shared));

test.skipIf(!CHROMIUM)('the window imports, removes and puts back, and shows no secret', async () => {
  const path = join(hub.folder, '.cursor', 'mcp.json');
  const mcpServers = {
    notes: { command: process.execPath, args: [UNRULY, '{}', '--token', 'hunter2'], env: { KEY: ref('input:key') } },
    unwanted: { command: 'unwanted' },
    bad: null,
  };
  mkdirSync(join(path, '..'));
  writeFileSync(path, JSON.stringify({ mcpServers }));
  const inCursor = () => JSON.parse(readFileSync(path, 'utf8')).mcpServers;

  await button('Import servers').click();
  await page.getByRole('radio', { name: 'A file' }).click();
  const buffer = Buffer.from('\uFEFFextensions:\n  wiki: {cmd: wiki-mcp}', 'utf16le');
  await page.locator('input[type=file]').last().setInputFiles({ name: 'config.yaml', mimeType: 'text/yaml', buffer });
  await see(dialog()).toContainText('wiki-mcp');
  await page.getByRole('radio', { name: 'Pasted text' }).click();
  await field('JSON, TOML or YAML').fill('[mcp_servers.wiki]\nurl = "http://127.0.0.1:9/?key=hunter2"');
  await button('Read').click();
  await see(dialog()).toContainText(`?key=${ref('secret:KEY')}`);
  expect(await page.content()).not.toContain('hunter2');

  await page.getByRole('radio', { name: 'Your clients' }).click();
  await see(dialog()).toContainText(/--token '\$\{secret:TOKEN\}'.*"bad" was skipped/s);
  await page.getByRole('checkbox', { name: 'unwanted' }).click();
  await field('key').fill('typed-key');
  await expectAccessible(page);
  expect([await page.content(), (await hub.api.hub.state.query()).servers]).toEqual([
    expect.not.stringContaining('hunter2'),
    [],
  ]);
  await button('Import 1').click();
  await see(dialog()).toContainText(/Imported 1 server.*\d+ tools/s);
  await button('Remove 1 entry').click();
  await see(dialog()).toContainText('The backups still hold the tokens');
  expect(Object.keys(inCursor())).toEqual(['unwanted', 'bad', 'patchbay']);
  await button('Done').click();

  await sidebar('Settings').click();
  await button('Put everything back').click();
  await see(dialog()).toContainText("Gets back notes. Patchbay's entry goes.");
  await button('Put back').click();
  await see(dialog()).toContainText('Everything is back');
  expect(inCursor()).toEqual(mcpServers);
});
