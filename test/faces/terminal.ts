import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { ROOT, type TestHub } from '../support/hub.ts';
import { findProgram } from '../support/programs.ts';

/** Undefined where the tests that need a terminal should skip. */
export const TMUX = findProgram('tmux');

let count = 0;

/** Runs a command line in a real terminal of 80 columns, with `patchbay` on its PATH. */
export async function openTerminal(hub: TestHub, command: string) {
  const bin = join(hub.folder, 'bin');
  mkdirSync(bin, { recursive: true });
  const launcher = `#!/bin/sh\nexec '${process.execPath}' '${join(ROOT, 'bin/patchbay.js')}' "$@"\n`;
  writeFileSync(join(bin, 'patchbay'), launcher, { mode: 0o700 });
  const env = { ...hub.env, PATH: `${bin}:${hub.env.PATH}`, LANG: 'C.UTF-8' };
  const server = ['-u', '-f', '/dev/null', '-S', join(hub.folder, `tmux-${++count}`)];
  const tmux = async (...args: string[]) =>
    (await promisify(execFile)(TMUX ?? '', [...server, ...args], { env, cwd: hub.folder })).stdout;
  await tmux('new-session', '-d', '-x', '80', '-y', '200', `trap : INT; ${command}; echo "ended with $?"; cat`);

  const screen = async () => (await tmux('capture-pane', '-p', '-J')).replace(/ +$/gm, '').trimEnd();
  const patiently = { interval: 100 };
  return {
    tmux,
    screen,
    /** A word in angle brackets is a key, such as <Tab>. */
    async type(keys: string) {
      for (const [part, key] of keys.matchAll(/<([\w-]+)>|[^<]+/g))
        await tmux('send-keys', ...(key ? [key] : ['-l', '--', part]));
    },
    shows: (text: string) => expect.poll(screen, patiently).toContain(text),
    /** Waits until the last line is just this. */
    isAt: (line: string) => expect.poll(async () => (await screen()).split('\n').at(-1), patiently).toBe(line),
    [Symbol.asyncDispose]: async () => void (await tmux('kill-server')),
  };
}
