import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../../test/support/programs.ts';
import { freePort } from '../../../test/support/scratch.ts';

/** Undefined where the tests that need it should skip. */
export const SSHD = findProgram('ssh', 'openssh-client') && findProgram('sshd', 'openssh-server');

export interface Sshd {
  /** As it is written in `hosts`. */
  host: string;
  /** These keep ssh away from the developer's own config, keys, agent and known hosts. */
  settings: { ssh_config: string; ssh_key: string; known_hosts: string };
  /** A key that it does not accept, and a known_hosts file that gives that key as its own. */
  stranger: { key: string; knownHosts: string };
  stop(): Promise<unknown>;
}

/** A real sshd on loopback, which lets the present user in with a new key. All its files go in `folder`. */
export async function startSshd(folder: string): Promise<Sshd> {
  const port = await freePort();
  const user = userInfo().username;
  function saved(name: string, ...lines: string[]): string {
    writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
    return join(folder, name);
  }
  function newKey(name: string): string {
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(folder, name)]);
    return join(folder, name);
  }
  const knownAs = (key: string): string => `[127.0.0.1]:${port} ${readFileSync(`${key}.pub`, 'utf8')}`;
  const [hostKey, userKey, strangerKey] = [newKey('host'), newKey('user'), newKey('stranger')];

  saved('.bashrc', 'echo A greeting that is no part of any output; echo And a warning >&2');
  const config = saved(
    'sshd_config',
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${hostKey}`,
    `AuthorizedKeysFile ${userKey}.pub`,
    `SetEnv HOME=${folder}`,
    'AuthenticationMethods publickey',
    'KexAlgorithms curve25519-sha256',
    'PermitUserRC no',
    'PidFile none',
    'StrictModes no',
  );
  // Its service would have made this folder, which sshd needs when it is root.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  const child = spawn(String(SSHD), ['-D', '-e', '-f', config], { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('Server listening')) resolve(log);
    });
    void exited.then(() => reject(new Error(`sshd did not start: ${log}`)));
  });

  return {
    host: `${user}@127.0.0.1:${port}`,
    settings: {
      ssh_config: saved(
        'ssh_config',
        'IdentityAgent none',
        'GlobalKnownHostsFile none',
        // The server must overrule this.
        'StrictHostKeyChecking no',
        'Host alias',
        'HostName 127.0.0.1',
        `Port ${port}`,
      ),
      ssh_key: userKey,
      known_hosts: saved('known hosts 100%', knownAs(hostKey)),
    },
    stranger: { key: strangerKey, knownHosts: saved('other_hosts', knownAs(strangerKey)) },
    stop() {
      child.kill();
      return exited;
    },
  };
}
