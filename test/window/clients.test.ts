import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { describe, expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import { handshakeClient } from '../support/clients.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, card, choose, dialog, field, sidebar } = sharedWindow('/clients', (...shared) => {
  [hub, page] = shared;
});

const ORIGINAL = '{\n  // mine\n  "mcpServers": { "other": { "command": "x" } }\n}\n';
const config = () => join(hub.folder, '.cursor/mcp.json');
const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
const comeBack = () => page.evaluate(() => dispatchEvent(new Event('focus')));

describe.skipIf(!CHROMIUM)('the Clients screen', () => {
  test('names the file and line of a config that cannot be read', async () => {
    mkdirSync(join(hub.folder, '.cursor'));
    writeFileSync(config(), '{\n  "mcpServers": [,\n');
    await comeBack();
    await see(card('Cursor').getByRole('alert')).toContainText(`${config()}, line 2`);
    await see(sidebar('Clients')).toContainText('1 needs attention');
    await expectAccessible(page);

    writeFileSync(config(), ORIGINAL);
    await button('Check again').click();
    await see(sidebar('Clients')).toHaveText('Clients');
  });

  test('installs, says what changed, and shows the client connect and call', async () => {
    await button('Show the change', card('Cursor')).click();
    await see(card('Changed lines')).toContainText(/"command": "•••".*"patchbay"/);
    expect(readFileSync(config(), 'utf8')).toBe(ORIGINAL);
    await button('Install', card('Cursor')).click();
    await see(card('Cursor')).toContainText(/InstalledNeeds a restart.*Not connected · no calls yet.*Restart Cursor/);
    // The slow second half of a double click lands on what is now Uninstall.
    await see(button('Uninstall')).not.toHaveAttribute('aria-disabled');
    await button('Uninstall').evaluate((element) =>
      element.dispatchEvent(new MouseEvent('click', { bubbles: true, detail: 2 })),
    );
    await page.getByText('What changed').click();
    const backup = await card('Cursor').locator('dt:text("Backup") + dd').innerText();
    expect(readFileSync(backup, 'utf8')).toBe(ORIGINAL);

    await using client = await handshakeClient(hub, 'cursor');
    expect(readFileSync(config(), 'utf8')).toContain('patchbay');
    await client.callTool({ name: 'anything', arguments: {} }).catch(() => {});
    await see(card('Cursor')).toContainText('Connected · last call just now');
    await see(card('Cursor')).not.toContainText('Needs a restart');
    await expectAccessible(page);
  });

  test('repairs a changed entry, and uninstalls to the original text', async () => {
    writeFileSync(config(), readFileSync(config(), 'utf8').replace(hub.home.launcher, '/moved/away'));
    await comeBack();
    await button('Repair').click();
    await see(card('Cursor').getByText('Installed', { exact: true })).toBeVisible();
    await see(button('Uninstall')).not.toHaveAttribute('aria-disabled');
    await button('Uninstall').click();
    await see(card('Cursor')).toContainText('was taken out');
    expect(readFileSync(config(), 'utf8')).toBe(ORIGINAL);
  });

  test('undoes a change, and installs into a project for a client that was folded away', async () => {
    await button('Undo').click();
    await see(card('Cursor')).toContainText(/Installed.*was undone/);

    await button('Choose a project').click();
    await field('Folder').fill('~/shop');
    await button('Continue').click();
    await see(dialog().getByRole('alert')).toContainText('does not exist');
    mkdirSync(join(hub.folder, 'shop'));
    await button('Continue').click();
    await button('7 more', dialog()).click();
    await button('Install', dialog().getByRole('group', { name: 'Codex' })).click();
    await see(dialog()).toContainText('marked as trusted');
    expect(readFileSync(join(hub.folder, 'shop/.codex/config.toml'), 'utf8')).toContain('[mcp_servers.patchbay]');
    await button('Done').click();
    await see(page.getByRole('region', { name: 'Projects' })).toContainText(join(hub.folder, 'shop'));
  });

  test('gives an entry that works in any other client', async () => {
    await button('Show the entry').click();
    await field('Name').fill('<i>editor</i>');
    await see(card('entry')).toContainText('<i>editor</i>');
    await button('Copy entry', dialog()).click();
    await expect.poll(clipboard).toContain('mcpServers');
    const { patchbay } = JSON.parse(await clipboard()).mcpServers;
    await button('Done').click();

    const client = new Client({ name: 'other', version: '1' });
    await client.connect(new StdioClientTransport({ ...patchbay, env: { ...hub.env, ...patchbay.env } }));
    await see(page.getByRole('region', { name: 'Any other client' })).toContainText('<i>editor</i>Connected');
    await client.close();
  });

  test('shows a token once, and expires and revokes it', async () => {
    await button('New token').click();
    await field('Name').fill('n8n');
    await field('Stops working').selectOption('After a day');
    await field('Calls a minute').fill('30');
    await button('Create token').click();
    const token = await card('token').innerText();
    const url = await card('URL').locator('pre').first().innerText();
    await expectAccessible(page);
    await button('Done').click();

    const status = async () => {
      const headers = {
        authorization: `Bearer ${token}`,
        'content-type': 'application/json',
        accept: 'application/json, text/event-stream',
      };
      const params = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'n8n', version: '1' } };
      const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params });
      return (await fetch(url, { method: 'POST', headers, body })).status;
    };
    const row = page.getByRole('region', { name: 'HTTP tokens' }).getByRole('listitem');
    await see(row).toContainText(/30 calls a minute · Ends in (23 h|1 day)/);
    expect(await page.content()).not.toContain(token);
    expect(await status()).toBe(200);

    await choose('token', 'Expire now');
    await button('Expire').click();
    await see(row).toContainText('Expired');
    expect(await status()).toBe(401);
    await choose('token', 'Revoke');
    await button('Revoke').click();
    await expect.poll(() => hub.api.tokens.list.query()).toEqual([]);
    await see(row).toBeHidden();
  });
});
