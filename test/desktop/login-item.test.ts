import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, TestHub } from '../support/hub.ts';
import { PLATFORMS, startApp } from './in-process.ts';

const packaged = ({ app }) => Object.assign(app, { isPackaged: true });
const setOn = (hub: TestHub) => hub.api.hub.set.mutate({ startAtLogin: true });
const isOn = async (hub: TestHub) => (await hub.api.hub.state.query()).desktop.startsAtLogin;
const autostartFile = (hub: TestHub) => join(hub.folder, '.config/autostart/patchbay.desktop');

test.each(PLATFORMS)('on %s, the tray and the API share one switch', async (platform) => {
  await using hub = await TestHub.create();
  await using app = await startApp(hub, platform, { prepare: packaged });
  const registered = () =>
    platform === 'linux' ? existsSync(autostartFile(hub)) : app.electron.app.loginItemChanges.at(-1)?.openAtLogin;

  await app.click('Start at login');
  await expect.poll(() => isOn(hub)).toBe(true);
  expect(registered()).toBe(true);

  await hub.api.hub.set.mutate({ startAtLogin: false });
  expect([await isOn(hub), registered()]).toEqual([false, false]);
});

test('Windows is given a hidden start, and an unusual home in quotes', async () => {
  await using hub = await TestHub.create();
  const home = join(hub.folder, 'my home');
  const execPath = join(hub.folder, 'Patchbay.exe');
  await using app = await startApp(hub, 'win32', { execPath, env: { PATCHBAY_HOME: home } });

  await app.click('Start at login');
  await expect
    .poll(() => app.electron.app.loginItemChanges)
    .toEqual([
      { openAtLogin: true, path: execPath, args: [expect.stringContaining(ROOT), '--hidden', `"--home=${home}"`] },
    ]);
  expect(app.electron.dialogs).toEqual([]);
});

test('macOS explains an item that waits for approval, and refuses one for a checkout', async () => {
  await using hub = await TestHub.create();
  {
    await using _app = await startApp(hub, 'darwin', {
      prepare: (electron) => Object.assign(packaged(electron), { loginStatus: 'requires-approval' }),
    });
    await expect(setOn(hub)).rejects.toThrow(/needs your approval.*System Settings/);
    expect(await isOn(hub)).toBe(false);
  }
  await using checkout = await startApp(hub, 'darwin');
  await expect(setOn(hub)).rejects.toThrow('only the installed app');
  expect(checkout.electron.app.loginItemChanges).toEqual([]);
});

test("Linux's autostart file quotes its command, follows a moved app, and stays off once the desktop says so", async () => {
  await using hub = await TestHub.create();
  const text = () => readFileSync(autostartFile(hub), 'utf8');
  {
    await using _app = await startApp(hub, 'linux', { execPath: '/opt/my "100%" $apps/a\\b' });
    await setOn(hub);
    expect(text()).toContain(String.raw`Exec="/opt/my \\"100%%\\" \\$apps/a\\\\b" "${ROOT}" "--hidden"`);
  }
  await (await startApp(hub, 'linux', { execPath: '/opt/moved' })).quit();
  expect(text()).toContain('Exec="/opt/moved"');

  appendFileSync(autostartFile(hub), 'Hidden=true\n');
  await using _app = await startApp(hub, 'linux');
  expect(await isOn(hub)).toBe(false);
  expect(text()).toContain('Hidden=true');
});

test('an autostart folder that cannot be made is named', async () => {
  await using hub = await TestHub.create();
  writeFileSync(join(hub.folder, '.config'), '');
  await using _app = await startApp(hub, 'linux');
  await expect(setOn(hub)).rejects.toThrow(`${autostartFile(hub)} cannot be changed`);
});
