import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect } from 'vitest';
import { writeFakeBinary } from '../desktop/fake/binary.ts';
import { runDesktop } from '../desktop/run-desktop.ts';
import { openPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { fromServers } from '../support/own-tools.ts';
import { simulate } from '../support/simulator.ts';

/**
 * The main job, as a newcomer does it: find a purifier, pair it, install into Claude Desktop, watch its calls, and
 * take the tools away from the tray. `link` signs the page in, and `root` is the package that the hub runs from.
 */
export async function runStory(hub: TestHub, link: string, root: string): Promise<void> {
  const claudeFolder = join(
    hub.folder,
    process.platform === 'darwin' ? 'Library/Application Support' : '.config',
    'Claude',
  );
  mkdirSync(claudeFolder, { recursive: true });
  const purifier = await simulate(hub);
  await expect.poll(() => hub.api.devices.discover.mutate({ seconds: 0.3 })).toHaveLength(1);
  await using page = await openPage();
  await page.goto(link);

  await page.getByRole('button', { name: 'Find devices' }).click();
  await page.getByRole('group', { name: purifier.serial }).getByRole('button', { name: 'Add' }).click();
  await page.getByRole('button', { name: 'By hand' }).click();
  await page.getByLabel('Name').fill('Bedroom');
  await page.getByLabel('Device credential').fill(purifier.credential);
  await page.getByRole('button', { name: 'Test and add' }).click();
  const claude = page.getByRole('group', { name: 'Claude Desktop' });
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  await claude.getByRole('button', { name: 'Install' }).click();
  await claude.getByText('Installed', { exact: true }).waitFor();
  await page.getByRole('link', { name: 'Activity' }).click();
  await page.getByRole('heading', { name: 'Activity' }).waitFor();
  expect(page.problems).toEqual([]);

  await hub.json(['stop']);
  const config = readFileSync(join(claudeFolder, 'claude_desktop_config.json'), 'utf8');
  const entry = JSON.parse(config).mcpServers.patchbay;
  const client = new Client({ name: 'story', version: '1' });
  const changed = new Promise((resolve) =>
    client.setNotificationHandler(ToolListChangedNotificationSchema, async () => {
      const listed = await client.listTools().catch(() => undefined);
      if (listed && fromServers(listed.tools).length === 0) resolve('the tools are gone');
    }),
  );
  await client.connect(new StdioClientTransport({ ...entry, env: { HOME: hub.folder, PATH: '', ...entry.env } }));
  try {
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['dyson_set_speed', 'dyson_get_air_quality']),
    );
    const speed = await client.callTool({ name: 'dyson_set_speed', arguments: { speed: 4 } });
    expect(speed.structuredContent).toMatchObject({ device: 'Bedroom', power: true, speed: 4 });
    // The page has found the new hub by itself, so the second call reaches it by push.
    await page.getByRole('main').getByText('dyson_set_speed').waitFor();
    const air = await client.callTool({ name: 'dyson_get_air_quality' });
    expect(air.structuredContent).toMatchObject({ pm25: expect.any(Number), temperatureC: expect.any(Number) });
    await page.getByRole('main').getByText('dyson_get_air_quality').waitFor();
    expect(await hub.json(['log'])).toMatchObject([
      { client: 'claude-desktop', tool: 'dyson_set_speed', outcome: 'ok' },
      { client: 'claude-desktop', tool: 'dyson_get_air_quality', outcome: 'ok' },
    ]);

    await using desktop = await runDesktop(hub, { command: [writeFakeBinary(hub.folder), root] });
    await desktop.click('dyson');
    expect(await changed).toBe('the tools are gone');
    expect(await client.callTool({ name: 'dyson_turn_off' })).toMatchObject({ isError: true });
  } finally {
    await client.close();
  }
}
