import { execFileSync, spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Installs large packages once, outside the checkout. Gives the folder of their commands. */
export function installOnce(name: string, dependencies: Record<string, string>, allowScripts = {}): string {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), `patchbay-test-${name}`);
  const done = join(folder, `installed-${hash('sha1', JSON.stringify(dependencies))}`);
  if (!existsSync(done)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies, allowScripts }));
    execFileSync('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund'], { cwd: folder, stdio: 'inherit' });
    writeFileSync(done, '');
  }
  return join(folder, 'node_modules/.bin');
}

/** The words that run a command in a network with only loopback, or undefined where none can be made. */
export function withoutNetwork(): string[] | undefined {
  const loopbackUp = ['sh', '-c', 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up; exec "$@"', 'sh'];
  const flags = [['--net'], ['--net', '--map-root-user']].find(
    (each) => spawnSync('unshare', [...each, 'true']).status === 0,
  );
  return flags && ['unshare', ...flags, ...loopbackUp];
}
