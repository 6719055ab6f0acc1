import { spawn } from 'node:child_process';
import { userInfo } from 'node:os';
import { delimiter } from 'node:path';
import { atMost, ignore } from '../../waiting.ts';

const SHELL_TIMEOUT_MS = 3000;
const MARK = '__PATCHBAY_ENV__';
/** `-0` keeps a value of several lines whole, but an older `env` lacks it. */
const SCRIPT = `echo ${MARK}; /usr/bin/env -0 || /usr/bin/env; echo ${MARK}`;

export const SYSTEM_FOLDERS = ['/usr/local/bin', '/usr/bin', '/bin', '/usr/local/sbin', '/usr/sbin', '/sbin'];

let asked: Promise<NodeJS.ProcessEnv> | undefined;

/** The environment that the person has in a terminal, or the hub's own where no shell answers. The shell runs once. */
export async function loginEnvironment(): Promise<NodeJS.ProcessEnv> {
  if (process.platform === 'win32') return process.env;
  asked ??= askShell();
  return { ...process.env, ...(await asked) };
}

/** Runs the shell itself, so that one whose profile hangs can be ended. */
async function askShell(): Promise<NodeJS.ProcessEnv> {
  const shell = spawn(process.env.SHELL || userShell(), ['-ilc', SCRIPT], {
    env: {
      ...process.env,
      PATH: process.env.PATH || SYSTEM_FOLDERS.join(delimiter),
      DISABLE_AUTO_UPDATE: 'true',
      ZSH_TMUX_AUTOSTART: 'false',
    },
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  let printed = '';
  const finished = new Promise<true>((resolve) => {
    shell.stdout.setEncoding('utf8').on('data', (text: string) => {
      printed += text;
      if (printed.split(MARK).length > 2) resolve(true);
    });
    shell.on('close', () => resolve(true));
    shell.on('error', ignore);
  });
  if (!(await atMost(SHELL_TIMEOUT_MS, finished)) && shell.pid) {
    try {
      process.kill(-shell.pid, 'SIGKILL');
    } catch {
      // It ended just in time.
    }
  }
  shell.stdout.destroy();
  // Profiles print greetings, so only what lies between the marks is read.
  const listed = printed.split(MARK)[1]?.trimStart() ?? '';
  const pairs = listed.split(listed.includes('\0') ? '\0' : '\n').map((line) => /^([^=]+)=(.*)$/s.exec(line));
  return Object.fromEntries(pairs.flatMap((pair) => (pair ? [[pair[1], pair[2]]] : [])));
}

function userShell(): string {
  try {
    return userInfo().shell || '/bin/sh';
  } catch {
    return '/bin/sh';
  }
}
