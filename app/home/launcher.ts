import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeJson, writeText } from '../files/json-file.ts';
import type { Home } from './home.ts';
import type { Installation } from './installation.ts';
import { type Launch, type LaunchRecord, readLaunchRecord } from './start-hub.ts';

/** Where Node usually is, in case the one that was recorded has been upgraded away. */
const USUAL_NODES = ['/opt/homebrew/bin/node', '/usr/local/bin/node', '/usr/bin/node'];

/** Refreshes the fixed paths that client configs point at, so that they outlive updates and moves. */
export function writeLauncher(home: Home, { distFolder, lastingNode, headless, desktop }: Installation): void {
  writeText(home.bridge, readFileSync(join(distFolder, 'bridge.js'), 'utf8'));
  const record: LaunchRecord = {
    version: 1,
    headless,
    desktop: desktop ?? stillInstalled(readLaunchRecord(home)?.desktop),
  };
  writeJson(home.launchRecord, record);
  if (process.platform !== 'win32') writeText(home.launcher, launcherScript(home, lastingNode), 0o700);
}

/** The entry for a client's config. It needs no PATH and no environment. */
export function launchEntry(
  home: Home,
  { lastingNode }: Installation,
  client: string,
  platform = process.platform,
): Launch {
  const args = ['connect', '--client', client];
  if (platform !== 'win32') return { command: home.launcher, args };
  // Clients mishandle `.cmd` files, so on Windows the entry names the program itself.
  const entry = { command: lastingNode.command, args: [...lastingNode.args, home.bridge, ...args] };
  return lastingNode.env ? { ...entry, env: lastingNode.env } : entry;
}

function stillInstalled(launch: Launch | undefined): Launch | undefined {
  return launch && existsSync(launch.command) ? launch : undefined;
}

function launcherScript(home: Home, node: Launch): string {
  const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;
  const run = ({ command, args }: Launch): string =>
    `[ -x ${quote(command)} ] && exec ${[command, ...args, home.bridge].map(quote).join(' ')} "$@"`;
  return [
    '#!/bin/sh',
    '# Patchbay rewrites this file each time it starts.',
    ...Object.entries(node.env ?? {}).map(([name, value]) => `export ${name}=${quote(value)}`),
    ...[node, ...USUAL_NODES.map((command) => ({ command, args: [] }))].map(run),
    'echo "Patchbay has moved or was removed. Start it once to repair this launcher." >&2',
    'exit 1',
    '',
  ].join('\n');
}
