import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../test/support/scratch.ts';
import { homeAt } from './home.ts';
import { findInstallation } from './installation.ts';
import { launchEntry, writeLauncher } from './launcher.ts';

const versions = { electron: '45.0.0' };
const env = { ELECTRON_RUN_AS_NODE: '1' };

test('Node alone has no tray app', () => {
  expect(findInstallation('/lib/patchbay/dist', { execPath: '/bin/node', env: {}, versions: {} })).toMatchObject({
    headless: { command: '/bin/node', args: ['/lib/patchbay/dist/cli.js', 'serve'], env: undefined },
    desktop: undefined,
  });
});

test("a checkout's tray app is Electron with the checkout's path", () => {
  const { desktop } = findInstallation('/src/patchbay/dist', { execPath: '/src/electron', env: {}, versions });
  expect(desktop).toEqual({ command: '/src/electron', args: ['/src/patchbay', '--hidden'] });
});

test.each(['app.asar', 'app.asar.unpacked'])(
  'a packaged app is the same seen from %s, whatever AppImage started it',
  (folder) => {
    const inherited = { APPIMAGE: '/apps/Editor.AppImage', APPDIR: '/tmp/.mount_Editor' };
    expect(
      findInstallation(`/opt/P/resources/${folder}/dist`, { execPath: '/opt/P/p', env: inherited, versions }),
    ).toMatchObject({
      distFolder: '/opt/P/resources/app.asar.unpacked/dist',
      lastingNode: { command: '/opt/P/p', args: [], env },
      headless: { command: '/opt/P/p', args: ['/opt/P/resources/app.asar.unpacked/dist/cli.js', 'serve'], env },
      desktop: { command: '/opt/P/p', args: ['--hidden'] },
    });
  },
);

test('on Windows clients are given the program itself, and people a batch file', () => {
  const scratch = scratchFolder();
  onTestFinished(scratch.remove);
  const home = homeAt(scratch.path);
  mkdirSync(home.bin);
  writeFileSync(join(scratch.path, 'bridge.cjs'), '');
  const execPath = String.raw`C:\Users\Zoë\100%\Patchbay.exe`;
  const installation = findInstallation(scratch.path, { execPath, env: {}, versions });
  writeLauncher(home, installation, 'win32');

  expect(launchEntry(home, installation, 'cursor', 'win32')).toEqual({
    command: execPath,
    args: [home.bridge, 'connect', '--client', 'cursor'],
    env,
  });
  expect(readFileSync(`${home.command}.cmd`, 'utf8').split('\r\n').slice(2)).toEqual([
    'setlocal',
    'chcp 65001 >nul',
    `if not defined PATCHBAY_HOME set "PATCHBAY_HOME=${home.root}"`,
    'set "ELECTRON_RUN_AS_NODE=1"',
    String.raw`"C:\Users\Zoë\100%%\Patchbay.exe" "${join(scratch.path, 'cli.js')}" %*`,
    '',
  ]);
});
