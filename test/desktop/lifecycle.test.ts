import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { APP_ID } from '../../app/desktop/lifecycle.ts';
import { readAddress } from '../../app/home/address.ts';
import { EXIT_ALREADY_RUNNING } from '../../app/home/start-hub.ts';
import { readProcesses } from '../../app/upstream/processes/process-table.ts';
import { handshakeClient, textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { fromServers } from '../support/own-tools.ts';
import { addNotes, PLATFORMS, startApp } from './in-process.ts';

const DAMAGED = '{"version": 1,\n"servers": [}';
const HIDDEN = { argv: ['--hidden'] };

beforeEach(() => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  return () => logged.mockRestore();
});

describe.each(PLATFORMS)('on %s', (platform) => {
  test('the first run shows the tray and the window, and leaves login items alone', async () => {
    await using hub = await TestHub.create();
    await using app = await startApp(hub, platform);
    await app.window();

    expect(app.tray.icon).toBe({ darwin: 'idleTemplate.png', win32: 'idle.ico', linux: 'idle.png' }[platform]);
    expect(app.item('Start at login')).toMatchObject({ checked: false });
    expect(app.electron.app.loginItemChanges).toEqual([]);
    expect(existsSync(join(hub.folder, '.config'))).toBe(false);
    expect(app.electron.app.userModelId).toBe(platform === 'win32' ? APP_ID : undefined);
    expect(app.electron.applicationMenu.items.map(({ label }) => label)).toContain(
      platform === 'darwin' ? 'editMenu' : 'quit',
    );
  });

  test('closing the window keeps the hub, and only a launch by a person brings it back', async () => {
    await using hub = await TestHub.create();
    await using app = await startApp(hub, platform);
    (await app.window()).destroy();
    expect(app.electron.app.activationPolicy).toBe(platform === 'darwin' ? 'accessory' : 'regular');

    const byBridge = await startApp(hub, platform, HIDDEN);
    expect(await byBridge.electron.app.exited).toBe(EXIT_ALREADY_RUNNING);
    expect(await hub.api.hub.state.query()).toMatchObject({ pid: process.pid, desktop: { startsAtLogin: false } });
    expect(app.openWindows()).toEqual([]);

    const byPerson = await startApp(hub, platform);
    expect(await byPerson.electron.app.exited).toBe(0);
    expect([...byPerson.electron.trays, ...byPerson.electron.windows]).toEqual([]);
    const window = await app.window();
    expect(app.electron.app.activationPolicy).toBe('regular');

    window.state = 'minimized';
    await startApp(hub, platform);
    await expect.poll(() => window.state).toBe('shown');
    expect(window.loaded).toHaveLength(1);
  });

  test("a switch takes a server's tools from a client, Pause cancels its call, and Quit ends every child", async () => {
    await using hub = await TestHub.create();
    await using app = await startApp(hub, platform, HIDDEN);
    await addNotes(hub);
    const listChanged = vi.fn();
    await using client = await handshakeClient(hub, 'tester', {}, (each) =>
      each.setNotificationHandler(ToolListChangedNotificationSchema, listChanged),
    );
    const toolNames = async () => fromServers((await client.listTools()).tools).map(({ name }) => name);
    expect(await toolNames()).toEqual(['notes_echo', 'notes_wait']);

    listChanged.mockClear();
    await app.click('notes');
    await expect.poll(() => listChanged).toHaveBeenCalled();
    expect(await toolNames()).toEqual([]);
    await expect.poll(app.labels).toContain('0 of 1 server on, 0 tools');
    await app.click('notes');
    await expect.poll(toolNames).toHaveLength(2);

    const waiting = client.callTool({ name: 'notes_wait', arguments: { file: join(hub.folder, 'never') } });
    await expect.poll(() => app.tray.icon).toMatch(/^busy/);
    await app.click('Pause');
    expect(textOf(await waiting)).toContain('Patchbay was paused, which cancelled this call.');
    expect(textOf(await client.callTool({ name: 'notes_echo' }))).toContain('Patchbay is paused.');
    await expect.poll(() => app.tray.icon).toMatch(/^paused/);
    await app.click('Resume');
    await expect.poll(() => app.tray.icon).toMatch(/^idle/);
    expect(textOf(await client.callTool({ name: 'notes_echo' }))).toBe('echo done');
    expect(app.labels()).toContain('notes_wait from tester: cancelled');
    expect(app.openWindows()).toEqual([]);

    const [pid] = (await hub.api.servers.get.query({ id: 'notes' })).pids;
    expect(await readProcesses(pid)).toHaveLength(1);
    await app.click('Quit Patchbay');
    expect(await app.electron.app.exited).toBe(0);
    expect(await readProcesses(pid)).toEqual([]);
    expect(app.tray.isDestroyed).toBe(true);
    await expect.poll(() => client.listTools().catch(String)).toContain('Patchbay is not running');
  });

  test('it takes over from a headless hub, and a connected client loses no call', async () => {
    await using hub = await TestHub.start();
    const oldServer = await addNotes(hub);
    await using client = await handshakeClient(hub);
    const file = join(hub.folder, 'go');
    const before = client.callTool({ name: 'notes_wait', arguments: { file } });
    await expect.poll(() => hub.api.calls.list.query({ limit: 1 })).toMatchObject([{ outcome: 'running' }]);

    const starting = startApp(hub, platform, HIDDEN);
    await expect.poll(() => readAddress(hub.home)).toBeUndefined();
    const during = client.callTool({ name: 'notes_echo' });
    writeFileSync(file, '');
    await using app = await starting;

    expect([await before, await during, await client.callTool({ name: 'notes_echo' })].map(textOf)).toEqual([
      'wait done',
      'echo done',
      'echo done',
    ]);
    expect(await hub.api.hub.state.query()).toMatchObject({ pid: process.pid, url: hub.url });
    expect([...(await readProcesses(hub.pid)), ...(await readProcesses(oldServer))]).toEqual([]);
    expect(app.labels()).toContain('notes_wait from tester: done');
  });

  test.each([
    ['in a dialog', {}, 1],
    ['without a dialog when hidden', HIDDEN, 0],
  ])('damaged settings are reported %s', async (_name, setup, dialogs) => {
    await using hub = await TestHub.create();
    writeFileSync(hub.home.settings, DAMAGED);
    const { electron } = await startApp(hub, platform, setup);
    const cause = expect.stringContaining(`${hub.home.settings}, line 2, is not valid JSON`);

    expect(await electron.app.exited).toBe(1);
    expect(electron.dialogs).toMatchObject(Array(dialogs).fill({ detail: cause }));
    expect(console.error).toHaveBeenCalledWith(cause);
    expect(electron.trays).toEqual([]);
    expect(readFileSync(hub.home.settings, 'utf8')).toBe(DAMAGED);
  });
});

test('two homes each have an app of their own', async () => {
  await using first = await TestHub.create();
  await using second = await TestHub.create();
  await using one = await startApp(first, 'linux');
  // As a login item names it.
  await using other = await startApp(first, 'linux', { argv: [`--home=${second.home.root}`] });

  expect([one, other].map(({ electron }) => electron.app.hasExited)).toEqual([false, false]);
  expect((await second.api.hub.state.query()).home).toBe(second.home.root);
});

test('a headless hub that works is not stopped for settings that have since been damaged', async () => {
  await using hub = await TestHub.start();
  writeFileSync(hub.home.settings, DAMAGED);
  const { electron } = await startApp(hub, 'linux');

  expect(await electron.app.exited).toBe(1);
  expect((await hub.api.hub.state.query()).pid).toBe(hub.pid);
});

test('a home that cannot be created is named in the dialog', async () => {
  await using hub = await TestHub.create();
  const { electron } = await startApp(hub, 'linux', { env: { PATCHBAY_HOME: join(hub.home.settings, 'home') } });

  expect(await electron.app.exited).toBe(1);
  expect(electron.dialogs[0].detail).toMatch(/cannot use its folder .*settings\.json.home.*PATCHBAY_HOME/);
});

test('quitting while the hub starts leaves nothing running', async () => {
  await using hub = await TestHub.create();
  const { electron } = await startApp(hub, 'linux', {
    prepare: ({ app }) =>
      app.events.on('newListener', (name) => name === 'before-quit' && queueMicrotask(() => app.quit())),
  });

  expect(await electron.app.exited).toBe(0);
  expect([...electron.trays, ...electron.windows]).toEqual([]);
  expect(existsSync(hub.home.stoppedOnPurpose)).toBe(true);
  expect(readAddress(hub.home)).toBeUndefined();
});

test('waking from sleep connects to a device afresh', async () => {
  await using hub = await TestHub.create();
  await using app = await startApp(hub, 'linux', HIDDEN);
  const [{ kind }] = await hub.api.devices.kinds.query();
  await hub.api.devices.pairSimulated.mutate({ kind });
  const connection = async () => {
    const { servers, devices } = await hub.api.hub.state.query();
    return devices[0].state.online ? servers[0].pids[0] : undefined;
  };
  await expect.poll(connection).toBeDefined();
  const before = await connection();

  app.electron.powerMonitor.events.emit('resume');
  await expect.poll(connection).toSatisfy((pid) => pid !== undefined && pid !== before);
});

describe('on macOS', () => {
  test('a start at login shows no window until the app is opened again', async () => {
    await using hub = await TestHub.create();
    await using app = await startApp(hub, 'darwin', {
      prepare: ({ app }) => Object.assign(app, { wasOpenedAtLogin: true }),
    });
    await hub.api.hub.state.query();
    expect(app.openWindows()).toEqual([]);

    app.electron.app.events.emit('activate');
    await app.window();
  });

  test.each([
    ['/Volumes/Patchbay 0.1.0', 0, true],
    ['/private/var/folders/x/T/AppTranslocation/1A2B/d', 0, true],
    ['/Volumes/Patchbay 0.1.0', 1, false],
    ['/Applications', 0, false],
  ])('run from %s with button %i pressed, it moves: %s', async (folder, dialogResponse, moves) => {
    await using hub = await TestHub.create();
    await using app = await startApp(hub, 'darwin', {
      execPath: `${folder}/Patchbay.app/Contents/MacOS/Patchbay`,
      prepare: (electron) => Object.assign(Object.assign(electron, { dialogResponse }).app, { isPackaged: true }),
    });

    expect(app.electron.app.hasMoved).toBe(moves);
    expect(existsSync(hub.home.launcher)).toBe(!moves);
  });
});
