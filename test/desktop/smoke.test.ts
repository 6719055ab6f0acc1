import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { _electron } from '@playwright/test';
import { expect, onTestFinished, test } from 'vitest';
import { readProcesses } from '../../app/upstream/processes/process-table.ts';
import { ROOT, TestHub } from '../support/hub.ts';

/** Looks on the disk, because asking the electron package for its path starts a download. */
function findElectron(): string | undefined {
  const folder = join(ROOT, 'node_modules/electron');
  if (!existsSync(join(folder, 'path.txt'))) return undefined;
  const path = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
  return existsSync(path) ? path : undefined;
}

test('the real Electron opens the window, serves a client, and quits with its children', { timeout: 180_000 }, async ({
  skip,
}) => {
  const executablePath = findElectron();
  const { ELECTRON_RUN_AS_NODE, ...inherited } = process.env;
  if (!executablePath || (process.platform === 'linux' && !inherited.DISPLAY && !inherited.WAYLAND_DISPLAY)) {
    const advice = 'This needs a display and Electron\'s binary, which "npx install-electron" fetches.';
    if (inherited.PATCHBAY_REQUIRE_ELECTRON) throw new Error(advice);
    skip(advice);
  }

  await using hub = await TestHub.create();
  const env = { ...inherited, HOME: hub.folder, PATCHBAY_HOME: hub.home.root };
  // The flag keeps Chromium away from the macOS keychain.
  const app = await _electron.launch({ executablePath, args: [ROOT, '--use-mock-keychain'], env });
  const page = await app.firstWindow();
  await page.locator('main h1').waitFor();
  expect(await page.evaluate(() => [typeof globalThis.require, typeof globalThis.process])).toEqual([
    'undefined',
    'undefined',
  ]);

  const [{ kind, family }] = await hub.api.devices.kinds.query();
  await hub.api.devices.pairSimulated.mutate({ kind });
  const client = new Client({ name: 'smoke', version: '1.0.0' });
  onTestFinished(() => client.close());
  const bridge = { command: executablePath, args: [hub.home.bridge, 'connect', '--client', 'smoke'] };
  await client.connect(new StdioClientTransport({ ...bridge, env: { ELECTRON_RUN_AS_NODE: '1' } }));
  const getStatus = async () =>
    (await client.callTool({ name: `${family}_get_status`, arguments: {} })).structuredContent;
  expect(await getStatus()).toBeDefined();

  const closed = page.waitForEvent('close');
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await closed;
  expect(await getStatus()).toBeDefined();
  const [reopened] = await Promise.all([app.waitForEvent('window'), hub.api.hub.showWindow.mutate()]);
  await reopened.locator('main h1').waitFor();

  const [server] = (await hub.api.servers.get.query({ id: family })).pids;
  expect(await readProcesses(server)).toHaveLength(1);
  await app.close();
  expect(await readProcesses(server)).toEqual([]);
});
