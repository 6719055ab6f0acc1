import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { getConfig } from 'app-builder-lib/out/util/config/config.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { APP_ID } from '../../app/desktop/lifecycle.ts';
import { BUNDLED } from '../../app/upstream/bundled.ts';
import { DEVICE_KINDS } from '../../app/upstream/manifests.ts';
import { handshakeClient } from '../support/clients.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';
import { buildPackage, EXECUTABLE, packedFiles, withArchiveOpened, writeFakeAppImage } from './build-package.ts';
import { instruct } from './fake/remote.ts';
import { runDesktop } from './run-desktop.ts';

const AS_NODE = { ELECTRON_RUN_AS_NODE: '1' };

test('macOS is told of every service type that discovery browses', async () => {
  const { mac, appId } = await getConfig(ROOT, null, null);
  const browsed = new Set(
    DEVICE_KINDS.flatMap(({ discovery }) => discovery?.serviceTypes ?? []).map((type) => `_${type}._tcp`),
  );
  expect(new Set(mac.extendInfo.NSBonjourServices)).toEqual(browsed);
  expect(mac.extendInfo.NSLocalNetworkUsageDescription).toContain('devices');
  expect(appId).toBe(APP_ID);
});

describe.runIf(process.platform === 'linux')("electron-builder's folder", () => {
  let scratch: ReturnType<typeof scratchFolder>;
  let folder: string;
  let unpacked: string;
  beforeAll(async () => {
    scratch = scratchFolder();
    folder = await buildPackage(scratch.path);
    unpacked = join(folder, 'resources/app.asar.unpacked');
  });
  afterAll(() => scratch.remove());

  /** Pairs a simulated device of each kind, and has a client that only knows the launcher call each family. */
  async function useEveryFamily(hub: TestHub) {
    for (const { kind } of DEVICE_KINDS) await hub.api.devices.pairSimulated.mutate({ kind, name: `My ${kind}` });
    await using client = await handshakeClient({ home: hub.home, env: { ...hub.env, PATH: '' } } as TestHub);
    for (const { kind, family } of DEVICE_KINDS) {
      const listed = async () => (await client.callTool({ name: `${family}_list_devices` })).structuredContent?.devices;
      await expect.poll(listed).toContainEqual(expect.objectContaining({ name: `My ${kind}`, online: true }));
    }
  }

  test('holds the main bundle in the archive, and no package but the keychain', () => {
    expect(packedFiles(folder).sort()).toEqual(['dist/desktop.js', 'package.json']);
    expect(readdirSync(join(unpacked, 'node_modules'))).toEqual(['@github']);
    expect(readdirSync(join(unpacked, 'dist/servers')).sort()).toEqual(BUNDLED.map(({ kind }) => `${kind}.js`).sort());
    expect(readdirSync(join(unpacked, 'resources/icons/tray'))).toEqual(
      readdirSync(join(ROOT, 'resources/icons/tray')),
    );
  });

  test('has its fuses set', async () => {
    const wire = await getCurrentFuseWire(join(folder, EXECUTABLE));
    const on = Object.keys(FuseV1Options).filter((name) => wire[FuseV1Options[name]] === '1'.charCodeAt(0));
    expect(on).toEqual([
      'RunAsNode',
      'EnableCookieEncryption',
      'EnableEmbeddedAsarIntegrityValidation',
      'OnlyLoadAppFromAsar',
    ]);
  });

  test("loads the keychain's module from where the hub is, and has its binary for each system", () => {
    const script = `Object.keys(require('module').createRequire(process.argv[1])('@github/keytar')).join()`;
    const printed = execFileSync(join(folder, EXECUTABLE), ['-p', script, join(unpacked, 'dist/cli.js')], {
      env: AS_NODE,
      cwd: folder,
    });
    expect(String(printed)).toContain('getPassword');
    const keytar = join(unpacked, 'node_modules/@github/keytar');
    expect(existsSync(join(keytar, 'build'))).toBe(false);
    for (const system of ['darwin-arm64', 'darwin-x64', 'win32-x64', 'linux-x64'])
      expect(readdirSync(join(keytar, 'prebuilds', system))).toEqual(['keytar.node']);
  });

  test('runs a headless hub, its window, the bridge and each family without opening the archive', async () => {
    await using hub = await TestHub.start({
      command: [join(folder, EXECUTABLE), join(unpacked, 'dist/cli.js')],
      env: AS_NODE,
    });
    await useEveryFamily(hub);

    const page = await (await fetch(`${hub.url}/app/servers`)).text();
    const assets = [...page.matchAll(/"(\/app\/assets\/[^"]+)"/g)].map(([, path]) => path);
    expect(assets).toContainEqual(expect.stringMatching(/\.js$/));
    for (const path of assets) expect((await fetch(hub.url + path, { method: 'HEAD' })).status).toBe(200);
    expect(readdirSync(join(unpacked, 'dist/window/assets'))).toEqual(readdirSync(join(ROOT, 'dist/window/assets')));

    // The command in the home needs no environment.
    expect(
      JSON.parse(String(execFileSync(hub.home.command, ['status', '--json'], { env: { HOME: scratch.path } }))).pid,
    ).toBe(hub.pid);
  });

  test("has every module of each other bundled server, and of the assistant's providers", () => {
    const scripts = BUNDLED.filter(({ deviceKinds }) => !deviceKinds).map(({ kind }) => `servers/${kind}.js`);
    for (const script of [...scripts, 'model.js']) {
      // A server reads its configuration only once all of it has loaded.
      const env = { ...AS_NODE, PATCHBAY_SERVER_CONFIG: 'none' };
      const { stderr } = spawnSync(join(folder, EXECUTABLE), [join(unpacked, 'dist', script)], { env });
      expect(String(stderr)).toMatch(script === 'model.js' ? /^$/ : /^PATCHBAY_SERVER_CONFIG cannot be used/);
    }
  });

  test('works as an AppImage, whose files are somewhere else at each start', async () => {
    const opened = withArchiveOpened(folder, join(scratch.path, 'image'));
    const image = writeFakeAppImage(opened, join(scratch.path, 'Patchbay.AppImage'));
    await using hub = await TestHub.create();
    {
      await using desktop = await runDesktop(hub, { command: [image] });
      await useEveryFamily(hub);
      await desktop.click('Start at login');
      await expect
        .poll(() => readFileSync(join(hub.folder, '.config/autostart/patchbay.desktop'), 'utf8'))
        .toContain(`Exec="${image}" "--hidden"`);
    }
    const mounts = () => readdirSync(scratch.path).filter((name) => name.startsWith('mount-'));
    await expect.poll(mounts).toEqual([]);

    // With no display, a client gets a headless hub, which outlasts the bridge's mount.
    await (await handshakeClient(hub)).close();
    await expect.poll(mounts).toHaveLength(1);
    const command = (args: string[], env = {}) =>
      JSON.parse(String(execFileSync(hub.home.command, ['--json', ...args], { env: { ...hub.env, ...env } })));
    await expect.poll(async () => (await hub.api.hub.state.query()).devices[0].state.online).toBe(true);
    expect(command(['status']).desktop).toBeNull();
    expect(command(['stop'])).toEqual({ wasRunning: true });
    for (const file of ['patchbay', 'patchbay-bridge', 'launch.json'])
      expect(readFileSync(join(hub.home.bin, file), 'utf8')).not.toContain('mount-');

    // With one, it gets the tray app.
    expect(command(['status'], { DISPLAY: 'fake' }).desktop).toEqual({ startsAtLogin: true });
    expect(await instruct(hub.home.root)).toMatchObject({ windows: [] });
    await hub.stop();
    await expect.poll(mounts).toEqual([]);

    rmSync(image);
    expect(() => execFileSync(hub.home.command, ['status'], { stdio: 'pipe' })).toThrow(
      'Patchbay has moved or was removed',
    );
  });
});
