import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import type { Home } from '../home/home.ts';
import type { Installation } from '../home/installation.ts';
import { readLaunchRecord } from '../home/start-hub.ts';
import { listen } from '../listen.ts';
import type { SecretsStatus } from '../secrets/secret-store.ts';
import { failure, fromMessage, ok, type Verdict, warning } from './finding.ts';

const NEEDED_NODE = 24;
const FREE_MB = { failure: 20, warning: 500 };
const IS_WINDOWS = process.platform === 'win32';

export function can(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

export function checkNode({ lastingNode }: Installation): Verdict {
  const { node } = process.versions;
  if (Number.parseInt(node, 10) < NEEDED_NODE)
    return failure(`This is Node ${node}, and Patchbay needs ${NEEDED_NODE}.`, 'Install a newer one from nodejs.org.');
  if (!existsSync(lastingNode.command))
    return failure(`${lastingNode.command} has gone since Patchbay started.`, 'Stop Patchbay and start it again.');
  return ok(`Version ${node}, at ${lastingNode.command}.`);
}

export function checkHome(home: Home): Verdict {
  const { root } = home;
  const elsewhere = 'or set PATCHBAY_HOME to another folder.';
  if (!existsSync(root))
    return failure(`${root} does not exist.`, `Make ${dirname(root)} a writable folder, ${elsewhere}`);
  if (!statSync(root).isDirectory()) return failure(`${root} is not a folder.`, `Move it away, ${elsewhere}`);
  const paths = [root, home.settings, home.secrets, home.callLog, home.run, home.bin, home.logs].filter(existsSync);
  const locked = paths.find((path) => !can(path, constants.R_OK | constants.W_OK));
  if (locked) return failure(`You cannot read and write ${locked}.`, `Make it your own and writable, ${elsewhere}`);
  if (IS_WINDOWS) return ok(`${root} is writable.`);
  const open = [root, home.secrets].find((path) => existsSync(path) && statSync(path).mode & 0o077);
  if (open) return failure(`Other users have access to ${open}.`, `Run: chmod go-rwx "${open}"`);
  return ok(`${root} is writable, and open only to you.`);
}

export function checkDisk({ root }: Home): Verdict {
  let folder = root;
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const { bavail, bsize } = statfsSync(folder);
  const megabytes = Math.floor((bavail * bsize) / 1e6);
  if (megabytes >= FREE_MB.warning) return ok(`${(megabytes / 1000).toFixed(1)} GB is free.`);
  const verdict = megabytes < FREE_MB.failure ? failure : warning;
  return verdict(`Only ${megabytes} MB is free.`, 'Free some space, or settings and calls cannot be saved.');
}

export function checkKeychain({ location, file, problem }: SecretsStatus, useKeychain: boolean): Verdict {
  if (problem) return fromMessage('failure', problem);
  if (location !== 'file') return ok(location ? 'Secrets are in the system keychain.' : 'No secret is saved yet.');
  const nextStep = useKeychain ? 'Install or unlock a keychain' : 'Set "useKeychain" to true in the settings';
  return warning(`Secrets are kept unencrypted in ${file}.`, `${nextStep}, and restart Patchbay to move them there.`);
}

export function checkLauncher(home: Home): Verdict {
  const rewrite = 'Stop Patchbay and start it again, which rewrites it.';
  const program = readLaunchRecord(home)?.headless?.command;
  const needed = [...(IS_WINDOWS ? [] : [home.launcher]), home.bridge, program ?? home.launchRecord];
  const missing = needed.find((path) => !existsSync(path));
  if (missing || !program)
    return failure(`Clients cannot start Patchbay without ${missing ?? home.launchRecord}.`, rewrite);
  if (!IS_WINDOWS && !can(home.launcher, constants.X_OK)) return failure(`${home.launcher} cannot be run.`, rewrite);
  return ok(`${IS_WINDOWS ? home.bridge : home.launcher} is in place.`);
}

/** The hub's own listener, which must turn away a request with no token. */
export async function checkListener(url: string): Promise<Verdict> {
  const response = await fetch(`${url}/mcp`, { method: 'POST', signal: AbortSignal.timeout(3000) }).catch(() => null);
  await response?.body?.cancel();
  if (response?.status === 401) return ok(`${url} answers, and asks for a token.`);
  return failure(`${url} does not answer as Patchbay.`, 'Check that no firewall blocks it, then restart Patchbay.');
}

export async function checkFreePort(port: number | undefined): Promise<Verdict> {
  if (port === undefined) return ok('A free one is picked at the next start.');
  const probe = createServer();
  try {
    await listen(probe, { host: '127.0.0.1', port });
    return ok(`Port ${port} is free.`);
  } catch {
    const nextStep = 'End that program, or give HTTP clients the new address once Patchbay has picked one.';
    return warning(`Another program has port ${port}.`, nextStep);
  } finally {
    probe.close();
  }
}
