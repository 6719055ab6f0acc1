import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const DOWNLOAD_MS = 180_000;
/** A failure within this time is taken as Electron being unable to run here. */
const START_MS = 10_000;

/** The path of Electron's binary, which is downloaded on first use, or why it cannot be had. */
function findElectron(): { path: string } | { problem: string } {
  if (process.env.PATCHBAY_HEADLESS) return { problem: 'PATCHBAY_HEADLESS is set' };
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { problem: 'there is no display' };
  console.error('Looking for Electron. The first time, it is downloaded.');
  const { stdout } = spawnSync(process.execPath, ['-p', 'require("electron")'], {
    cwd: root,
    encoding: 'utf8',
    timeout: DOWNLOAD_MS,
  });
  const path = stdout.trim().split('\n').at(-1) ?? '';
  return existsSync(path) ? { path } : { problem: "Electron's binary could not be downloaded" };
}

/** Runs the tray app until it quits. Gives the problem if it could not open. */
function runDesktop(electron: string): string | undefined {
  // An editor's terminal can set this, and Electron would then run as plain Node.
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const started = performance.now();
  const { status } = spawnSync(electron, [root], { stdio: 'inherit', env });
  process.exitCode = status ?? 1;
  return status !== 0 && performance.now() - started < START_MS ? 'it ended as soon as it started' : undefined;
}

const electron = findElectron();
const problem = 'path' in electron ? runDesktop(electron.path) : electron.problem;
if (problem) {
  console.error(
    `The tray app cannot open, because ${problem}. Patchbay runs without it, with its window in your browser.`,
  );
  const { status } = spawnSync(process.execPath, [join(root, 'dist', 'cli.js'), 'open'], { stdio: 'inherit' });
  if (status === 0)
    console.error(
      '\nIt keeps running in the background. "npx patchbay open" gives a new link, and "npx patchbay stop" ends it.',
    );
  process.exitCode = status ?? 1;
}
