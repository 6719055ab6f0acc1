import { spawn } from 'node:child_process';
import { homedir, userInfo } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { atMost, ignore } from '../../waiting.ts';

const SHELL_TIMEOUT_MS = 3000;
const MARK = '__PATCHBAY_ENV__';
const SYSTEM_FOLDERS = ['/usr/local/bin', '/usr/bin', '/bin', '/usr/local/sbin', '/usr/sbin', '/sbin'];

let found: Promise<string> | undefined;

/** The PATH that the person has in a terminal. An app opened from a desktop or by a client gets far less. */
export function searchPath(): Promise<string> {
  found ??= (process.platform === 'win32' ? Promise.resolve('') : loginShellPath()).then(combine);
  return found;
}

function combine(shellPath: string): string {
  const own = (process.env.PATH ?? '').split(delimiter);
  const usual =
    process.platform === 'win32'
      ? [join(homedir(), 'AppData', 'Roaming', 'npm'), join(process.env.PROGRAMFILES ?? 'C:\\Program Files', 'nodejs')]
      : [
          '/opt/homebrew/bin',
          ...SYSTEM_FOLDERS,
          ...['.local', '.cargo', '.bun', '.volta'].map((name) => join(homedir(), name, 'bin')),
        ];
  // A folder that the hub was given on purpose, such as a virtual environment, beats the shell's.
  const chosen = own.filter((folder) => !SYSTEM_FOLDERS.includes(folder));
  const folders = [...chosen, ...shellPath.split(delimiter), ...own, ...usual, dirname(process.execPath)];
  return [...new Set(folders.filter(Boolean))].join(delimiter);
}

/** Runs the shell itself, so that one whose profile hangs can be ended. */
async function loginShellPath(): Promise<string> {
  const shell = spawn(process.env.SHELL || userShell(), ['-ilc', `echo ${MARK}; /usr/bin/env; echo ${MARK}`], {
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
  return /^PATH=(.*)$/m.exec(printed.split(MARK)[1] ?? '')?.[1] ?? '';
}

function userShell(): string {
  try {
    return userInfo().shell || '/bin/sh';
  } catch {
    return '/bin/sh';
  }
}
