import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { findProgram } from './programs.ts';

const programs = [
  findProgram('gnome-keyring-daemon', 'gnome-keyring'),
  findProgram('dbus-daemon', 'dbus'),
  findProgram('secret-tool', 'libsecret-tools'),
  findProgram('dbus-send', 'dbus'),
];

export const hasKeyring = !programs.includes(undefined);

/** A session bus of its own, which can start no service, with an unlocked keyring on it. */
export async function startKeyring({ folder }) {
  const address = `unix:path=${folder}/bus`;
  const env = { HOME: join(folder, 'keyring'), XDG_RUNTIME_DIR: folder, DBUS_SESSION_BUS_ADDRESS: address };
  const policy =
    '<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>';
  writeFileSync(
    join(folder, 'bus.conf'),
    `<busconfig><type>session</type><listen>${address}</listen>${policy}</busconfig>`,
  );
  const bus = spawn(programs[1], [`--config-file=${folder}/bus.conf`, '--print-address'], { env });
  await once(bus.stdout, 'data');
  const daemon = spawn(programs[0], ['--foreground', '--unlock', '--components=secrets'], {
    env,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  daemon.stdin.end('a password');
  const tool = (args, input?) => execFileSync(programs[2], args, { env, input, encoding: 'utf8', stdio: 'pipe' });
  await vi.waitFor(() => tool(['store', '--label=ready', 'ready', 'yes'], 'yes'), 30_000);
  const stop = () => Promise.all([daemon, bus].map((child) => child.kill() && once(child, 'exit')));
  return {
    address,
    contents: () => tool(['search', '--all', 'service', 'Patchbay']),
    lock() {
      const service = ['--print-reply', '--dest=org.freedesktop.secrets', '/org/freedesktop/secrets'];
      const login = 'array:objpath:/org/freedesktop/secrets/collection/login';
      execFileSync(programs[3], [...service, 'org.freedesktop.Secret.Service.Lock', login], { env });
    },
    stop,
    [Symbol.asyncDispose]: stop,
  };
}
