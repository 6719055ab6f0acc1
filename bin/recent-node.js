// This file runs on whatever Node the machine has, so it is plain JavaScript and imports no package.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const OLDEST = 24;

export const isRecentNode = Number.parseInt(process.versions.node, 10) >= OLDEST;

/** The running Node if it will do, and otherwise the one from the optional `node` package. */
export function recentNode() {
  if (isRecentNode) return process.execPath;
  const folders = createRequire(import.meta.url).resolve.paths('node/package.json') ?? [];
  const program = folders
    .map((folder) => join(folder, 'node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node'))
    .find(existsSync);
  if (program) return program;
  console.error(`Patchbay needs Node ${OLDEST}, and this is ${process.versions.node}.`);
  console.error(
    `Install Node ${OLDEST}, or install Patchbay again and let the optional package "node" run its script.`,
  );
  process.exit(1);
}

/** Runs a script on a recent Node as if it were this process. */
export function switchToRecentNode(args) {
  const child = spawn(recentNode(), args, { stdio: 'inherit' });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
