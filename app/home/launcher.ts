import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeText } from '../../servers/kit/files/json-file.ts';
import type { Home } from './home.ts';
import type { Installation } from './installation.ts';
import { type Launch, type LaunchRecord, readLaunchRecord } from './start-hub.ts';

/** Where Node usually is, in case the one that was recorded has been upgraded away. */
const USUAL_NODES = ['/opt/homebrew/bin/node', '/usr/local/bin/node', '/usr/bin/node'];
const REWRITTEN = 'Patchbay rewrites this file each time it starts.';

/** Refreshes the `patchbay` command and the paths that client configs point at, so that they outlive updates and moves. */
export function writeLauncher(home: Home, installation: Installation, platform = process.platform): void {
  const { distFolder, lastingNode, cli, headless, desktop } = installation;
  refresh(home.bridge, readFileSync(join(distFolder, 'bridge.cjs'), 'utf8'));
  const record: LaunchRecord = {
    version: 1,
    headless,
    desktop: desktop ?? stillInstalled(readLaunchRecord(home)?.desktop),
  };
  refresh(home.launchRecord, `${JSON.stringify(record, null, 2)}\n`);
  if (platform === 'win32') {
    refresh(`${home.command}.cmd`, batchFile(home, cli));
    return;
  }
  const nodes = [lastingNode, ...USUAL_NODES.map((command) => ({ command, args: [] }))];
  const bridges = nodes.map((node) => ({ ...node, args: [...node.args, home.bridge] }));
  refresh(home.launcher, shellScript(bridges), 0o700);
  refresh(
    home.command,
    shellScript([cli], `[ -n "$PATCHBAY_HOME" ] || export PATCHBAY_HOME=${quote(home.root)}`),
    0o700,
  );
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

/** Usually nothing has changed, and each write waits for the disk. */
function refresh(path: string, text: string, mode = 0o600): void {
  const found = statSync(path, { throwIfNoEntry: false });
  const isUsable = found?.isFile() && (found.mode & mode) === mode;
  if (!isUsable || readFileSync(path, 'utf8') !== text) writeText(path, text, mode);
}

function stillInstalled(launch: Launch | undefined): Launch | undefined {
  return launch && existsSync(launch.command) ? launch : undefined;
}

function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Runs the first of `launches` whose program exists. */
function shellScript(launches: Launch[], ...setUp: string[]): string {
  return [
    '#!/bin/sh',
    `# ${REWRITTEN}`,
    // An AppImage looks for bash and fusermount there.
    '[ -n "$PATH" ] || export PATH=/usr/bin:/bin',
    ...setUp,
    ...Object.entries(launches[0]?.env ?? {}).map(([name, value]) => `export ${name}=${quote(value)}`),
    ...launches.map(
      ({ command, args }) => `[ -x ${quote(command)} ] && exec ${[command, ...args].map(quote).join(' ')} "$@"`,
    ),
    'echo "Patchbay has moved or was removed. Start it once to repair this launcher." >&2',
    'exit 1',
    '',
  ].join('\n');
}

function batchFile(home: Home, { command, args, env }: Launch): string {
  const quoted = (text: string): string => `"${text.replaceAll('%', '%%')}"`;
  const lines = [
    `if not defined PATCHBAY_HOME set ${quoted(`PATCHBAY_HOME=${home.root}`)}`,
    ...Object.entries(env ?? {}).map(([name, value]) => `set ${quoted(`${name}=${value}`)}`),
    `${[command, ...args].map(quoted).join(' ')} %*`,
  ];
  // The file is read in the console's code page, which would garble a path such as C:\Users\Zoë.
  const asUtf8 = /\P{ASCII}/u.test(lines.join('')) ? ['chcp 65001 >nul'] : [];
  return ['@echo off', `rem ${REWRITTEN}`, 'setlocal', ...asUtf8, ...lines, ''].join('\r\n');
}
