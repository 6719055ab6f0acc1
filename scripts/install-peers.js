// Runs while the packages are being installed, on whatever Node the machine has.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** The Debian packages that tests use as real peers. Without one, its tests skip and say so. */
const PACKAGES = [
  'chromium-headless-shell',
  'mosquitto',
  'gnome-keyring',
  'dbus',
  'libsecret-1-0',
  'libsecret-tools',
  'prometheus',
  'redis-server',
  'openssl',
  'tmux',
  'openssh-server',
  'openssh-client',
  'iproute2',
  'procps',
  'net-tools',
];

/** What a package starts to listen by itself. The tests run their own, on loopback. */
const SERVICES = {
  prometheus: ['prometheus'],
  'redis-server': ['redis-server'],
  'openssh-server': ['ssh.socket', 'ssh.service'],
};

function isInstalled(name) {
  return spawnSync('dpkg', ['--status', name], { encoding: 'utf8' }).stdout.includes('Status: install ok installed');
}

function aptGet(...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync('apt-get', ['-qq', '-o', 'Acquire::Retries=3', '-o', 'DPkg::Lock::Timeout=120', ...args], {
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

const missing = existsSync('/usr/bin/apt-get') ? PACKAGES.filter((name) => !isInstalled(name)) : [];
if (missing.length > 0 && process.getuid?.() === 0) {
  console.error(`Installing ${missing.join(', ')} for the tests.`);
  aptGet('update');
  aptGet('install', '-y', '--no-install-recommends', ...missing);
  for (const unit of missing.flatMap((name) => SERVICES[name] ?? []))
    spawnSync('systemctl', ['disable', '--now', unit], { stdio: 'ignore' });
} else if (missing.length > 0) {
  console.error(`Some tests will skip. To run them all: sudo apt-get install ${missing.join(' ')}`);
}
