import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLaunchRecord } from '../../app/home/start-hub.ts';
import { readProcesses } from '../../app/upstream/processes/process-table.ts';
import { handshakeClient } from '../support/clients.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { writeFakeBinary } from './fake/binary.ts';
import { instruct } from './fake/remote.ts';
import { runDesktop, spawnDesktop } from './run-desktop.ts';

describe('the built desktop app', () => {
  test('serves a device, survives uncaught errors, and ends with its children at "patchbay stop"', async () => {
    await using hub = await TestHub.create();
    await using desktop = await runDesktop(hub);
    await expect
      .poll(async () => (await desktop.look()).windows)
      .toEqual([expect.stringContaining(`${hub.url}/app/#code=`)]);

    const [{ kind, family }] = await hub.api.devices.kinds.query();
    await hub.api.devices.pairSimulated.mutate({ kind, name: 'R&D' });
    await expect.poll(desktop.labels).toContainEqual(expect.stringMatching(/^R&D \(simulated\): O(n|ff$)/));
    await expect.poll(() => desktop.item(family)).toMatchObject({ checked: true });

    await instruct(hub.home.root, { fault: 'A bug' });
    await expect.poll(() => desktop.output.stderr).toContain('A bug in a promise');
    await expect.poll(() => desktop.output.stderr).toContain('A bug in a callback');
    const { pids } = await hub.api.servers.get.query({ id: family });
    expect(pids).toHaveLength(1);

    expect(await hub.json(['stop'])).toEqual({ wasRunning: true });
    expect(await desktop.exited).toBe(0);
    expect(await readProcesses(pids[0])).toEqual([]);
  });

  test('is started without its window by a bridge, once it has run from a checkout', async () => {
    // Only its presence counts: the fake opens no display.
    await using hub = await TestHub.create({ env: { DISPLAY: 'fake' } });
    await (await runDesktop(hub)).quit();
    expect(existsSync(hub.home.address)).toBe(false);

    await using client = await handshakeClient(hub);
    expect((await client.listTools()).tools).toHaveLength(4);
    await expect
      .poll(() => instruct(hub.home.root))
      .toMatchObject({ icon: expect.stringMatching(/^idle/), windows: [] });

    expect(await hub.json(['open'])).toEqual({ url: null });
    await expect.poll(async () => (await instruct(hub.home.root)).windows).toHaveLength(1);
  });

  test.runIf(process.platform === 'linux')(
    'is what "npm start" opens where there is a binary and a display',
    async () => {
      await using hub = await TestHub.create({ env: { DISPLAY: 'fake' } });
      // With this variable, the electron package names that binary and downloads none.
      hub.env.ELECTRON_OVERRIDE_DIST_PATH = hub.folder;
      const command = writeFakeBinary(hub.folder);
      const desktop = await runDesktop(hub, { command: [process.execPath, join(ROOT, 'scripts/launch.ts')] });
      expect(readLaunchRecord(hub.home).desktop).toEqual({ command, args: [ROOT, '--hidden'] });

      await hub.stop();
      expect(await desktop.exited).toBe(0);
    },
  );

  test('gives the cause on stderr, and shows no dialog, when a hidden start fails', async () => {
    await using hub = await TestHub.create();
    writeFileSync(hub.home.settings, '{"version": 1,\n"servers": [}');
    const { exited, output } = spawnDesktop(hub, { args: ['--hidden'] });
    expect(await exited).toBe(1);
    expect(output.stderr).toContain(`${join(hub.home.root, 'settings.json')}, line 2`);
    expect(output.stdout).toBe('');
    expect(readFileSync(hub.home.settings, 'utf8')).toBe('{"version": 1,\n"servers": [}');
  });
});
