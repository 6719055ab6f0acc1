import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, openWindow, type WindowPage } from '../support/browser.ts';
import { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button } = sharedWindow('/settings', (...shared) => {
  [hub, page] = shared;
});

const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

describe.skipIf(!CHROMIUM)('the Settings screen', () => {
  test('follows the system until a theme is chosen', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    const dark = await background();
    await page.emulateMedia({ colorScheme: 'light' });
    const light = await background();
    expect(dark).not.toBe(light);

    await page.getByRole('radio', { name: 'Dark' }).click();
    await expect.poll(background).toBe(dark);
    expect((await hub.api.hub.state.query()).theme).toBe('dark');
    await page.getByRole('radio', { name: 'System' }).click();
    await expect.poll(background).toBe(light);
  });

  test('pauses, and says plainly that secrets are in a file', async () => {
    await page.getByRole('switch', { name: 'Pause' }).click();
    await see(button('Resume')).toBeVisible();

    const source = { type: 'command', command: 'unused' };
    await hub.api.servers.add.mutate({ id: 'a', source, secrets: { KEY: 'some-value' }, options: { enabled: false } });
    const { secrets, home, version, paused } = await hub.api.hub.state.query();
    expect(paused).toBe(true);
    await see(page.getByText('Secrets are kept in a file')).toBeVisible();
    for (const text of ['Kept unencrypted in a file', secrets.file, home, version])
      await see(page.getByRole('main')).toContainText(text);
    await see(page.getByRole('switch', { name: 'Start at login' })).toBeHidden();
    await expectAccessible(page);
  });

  // Elsewhere the keychain cannot be pointed away from the developer's own.
  test.runIf(process.platform === 'linux')(
    'shows a keychain that is out of reach, above every screen too',
    async () => {
      await using locked = await TestHub.create();
      locked.env.DBUS_SESSION_BUS_ADDRESS = `unix:path=${join(locked.folder, 'no-bus')}`;
      const secrets = { version: 1, location: 'keychain', entries: { lost: { accounts: ['lost'] } } };
      writeFileSync(locked.home.secrets, JSON.stringify(secrets));
      await locked.start();
      await using other = await openWindow(locked, '/settings');
      await see(other.getByRole('alert')).toContainText('keychain');
      await see(other.getByText('Out of reach', { exact: true })).toBeVisible();
      expect(other.problems).toEqual([]);
    },
  );
});
