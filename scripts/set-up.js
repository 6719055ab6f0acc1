// Runs before anything is installed, on whatever Node the machine has.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { recentNode } from '../bin/recent-node.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

const INSTALLED = join(root, 'node_modules', '.patchbay-lock');
const BUILT = join(root, 'dist', '.sources');
const SOURCES = [
  'app',
  'servers',
  'renderer',
  'resources',
  'scripts/build.ts',
  'vite.config.ts',
  'package.json',
  'package-lock.json',
];

/** Installs the packages and builds, where either is missing or out of date. */
export function setUp() {
  if (!isStamped(INSTALLED, ['package-lock.json'])) {
    console.error('Installing packages. The first time takes a minute or two.');
    // A shell, because npm is a .cmd file on Windows.
    run('npm ci --include=dev --no-audit --no-fund --loglevel=error', [], { shell: true });
  }
  buildIfStale();
}

/** The same, and meanwhile the system's packages that tests use. */
export async function setUpWithPeers() {
  const peers = spawn(process.execPath, ['scripts/install-peers.js'], { cwd: root, stdio: 'inherit' });
  setUp();
  const [status] = await once(peers, 'exit');
  if (status !== 0) process.exit(status ?? 1);
}

export function buildIfStale() {
  if (isStamped(BUILT, SOURCES)) return;
  const sources = fingerprint(SOURCES);
  runNode(['scripts/build.ts']);
  writeFileSync(BUILT, sources);
}

export function markInstalled() {
  writeFileSync(INSTALLED, fingerprint(['package-lock.json']));
}

/** Runs a script on Node 24, which also comes first in its PATH. */
export function runNode(args) {
  const node = recentNode();
  const path = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  run(node, args, { env: { ...process.env, [path]: `${dirname(node)}${delimiter}${process.env[path] ?? ''}` } });
}

/** Ends this process too if the command fails. */
function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function isStamped(stamp, paths) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(paths);
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (statSync(join(root, path)).isDirectory())
      for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
    else if (!/\.test\.tsx?$/.test(path)) hash.update(path).update(readFileSync(join(root, path)));
  };
  paths.forEach(add);
  return hash.digest('hex');
}
