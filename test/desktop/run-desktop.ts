import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { ROOT, type TestHub } from '../support/hub.ts';
import { writeFakeBinary } from './fake/binary.ts';
import { instruct } from './fake/remote.ts';

interface DesktopSetup {
  args?: string[];
  /** The app, where it is not this checkout on the fake binary. */
  command?: string[];
}

/** Starts the built dist/desktop.js against the fake Electron, in a process of its own. */
export function spawnDesktop(hub: TestHub, { args = [], command }: DesktopSetup = {}) {
  const [program, ...rest] = command ?? [writeFakeBinary(hub.folder), ROOT];
  const child = spawn(program, [...rest, ...args], {
    env: hub.env,
    cwd: hub.folder,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  return { child, output, exited: once(child, 'close').then(([code]) => code) };
}

/**
 * Runs the desktop app on a test hub's home, taking over if a headless hub is running, and waits for its tray.
 *
 *     await using desktop = await runDesktop(hub);
 *     await desktop.click('notes');
 *     await expect.poll(() => desktop.item('notes')).toMatchObject({ checked: false });
 */
export async function runDesktop(hub: TestHub, setup?: DesktopSetup) {
  const { child, output, exited } = spawnDesktop(hub, setup);
  const look = () => instruct(hub.home.root);
  const labels = async () => (await look()).menu.map(({ label }) => label);
  const hasStarted = async () => child.exitCode !== null || (await labels()).length > 0;
  await expect.poll(hasStarted, { timeout: 45_000 }).toBe(true);
  if (child.exitCode !== null) throw new Error(`The desktop app did not start: ${output.stderr}`);
  const { url, pid } = await hub.api.hub.state.query();
  Object.assign(hub, { url, pid });
  const quit = async () => {
    child.kill('SIGTERM');
    await exited;
  };
  return {
    output,
    /** Gives the exit code. */
    exited,
    /** The tray's icon and menu, and the URL of each open window. */
    look,
    /** Every label in the tray's menu, submenus included. */
    labels,
    item: async (label: string) => (await look()).menu.find((item) => item.label === label),
    /** Waits for the item to appear, then clicks it. A server's switch is labelled with its id. */
    async click(label: string) {
      await expect.poll(labels).toContain(label);
      await instruct(hub.home.root, { click: label });
    },
    quit,
    [Symbol.asyncDispose]: quit,
  };
}
