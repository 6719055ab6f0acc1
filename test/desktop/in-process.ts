import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { runDesktopApp } from '../../app/desktop/lifecycle.ts';
import { createShell, type Host } from '../../app/desktop/shell.ts';
import { ROOT, type TestHub } from '../support/hub.ts';
import { writeFakeBinary } from './fake/binary.ts';
import { FakeElectron } from './fake/electron.ts';

export const PLATFORMS = ['darwin', 'win32', 'linux'] as const;

interface AppSetup extends Partial<Host> {
  /** Runs before the app does. */
  prepare?(electron: FakeElectron): void;
}

/** The desktop app on a fake of `platform`, with a real hub in this process. Resolves once it has started or exited. */
export async function startApp(hub: TestHub, platform: NodeJS.Platform, { prepare, ...host }: AppSetup = {}) {
  // The hub reads these for client configs and for the login shell's PATH.
  for (const name of ['HOME', 'SHELL']) vi.stubEnv(name, hub.env[name]);
  const electron = new FakeElectron();
  prepare?.(electron);
  const shell = createShell(electron, {
    platform,
    argv: [],
    env: hub.env,
    execPath: host.execPath ?? writeFakeBinary(hub.folder),
    versions: { electron: '45.0.0' },
    userFolder: hub.folder,
    codeFolder: join(ROOT, 'dist'),
    ...host,
  });
  await runDesktopApp(shell);
  const [tray] = electron.trays;
  const labels = () => tray.menu.items.map(({ label }) => label);
  const quit = () => {
    electron.app.quit();
    return electron.app.exited;
  };
  return {
    electron,
    shell,
    tray,
    labels,
    item: (label: string) => tray.menu.items.find((item) => item.label === label),
    openWindows: () => electron.windows.filter(({ state }) => state !== 'closed'),
    async click(label: string) {
      await expect.poll(labels).toContain(label);
      tray.menu.click(label);
    },
    /** The open window, once it has a page. */
    async window() {
      const find = () => electron.windows.find(({ state, loaded }) => state !== 'closed' && loaded.length > 0);
      await expect.poll(find).toBeDefined();
      return find();
    },
    quit,
    [Symbol.asyncDispose]: quit,
  };
}

/** Adds a server named `notes`, and gives its process's id. */
export async function addNotes(hub: TestHub): Promise<number> {
  const source = {
    type: 'command' as const,
    command: process.execPath,
    args: [join(import.meta.dirname, 'notes-server.js')],
  };
  const { pids, failure } = await hub.api.servers.add.mutate({ id: 'notes', source });
  expect(failure).toBeNull();
  return pids[0];
}
