import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { spawn } from 'cross-spawn';
import { messageOf, systemCode } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { LineReader } from '../../protocol/line-reader.ts';
import { writeLine } from '../../protocol/write-line.ts';
import { atMost, ignore } from '../../waiting.ts';
import type { Children } from '../processes/children.ts';
import { endTree } from '../processes/end-tree.ts';
import { howToGet } from '../processes/how-to-get.ts';
import { ServerFailure } from '../server-failure.ts';
import type { Transport, TransportEvents } from './transport.ts';

const LONGEST_STDERR_LINE = 64 * 1024;
const EXIT_GRACE_MS = 1000;

export interface ChildSpec {
  server: string;
  command: string;
  args: string[];
  env: Record<string, string>;
  cwd: string;
  children: Children;
  stderr(line: string): void;
}

/** Runs a server as a child in a process group of its own, with one message a line on its stdin and stdout. */
export async function openStdio(spec: ChildSpec, events: TransportEvents): Promise<Transport> {
  const { child, forget } = await spec.children.remember((env) => start({ ...spec, env: { ...spec.env, ...env } }));
  const pid = child.pid as number;
  const stdout = new LineReader(LIMITS.messageBytes, { line: (text) => events.text(text), tooLong: events.tooLarge });
  const stderr = new LineReader(LONGEST_STDERR_LINE, {
    line: spec.stderr,
    tooLong: () => spec.stderr(`(a line of over ${LONGEST_STDERR_LINE / 1024} KiB was left out)`),
  });
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  // A broken pipe means that the child has ended, which its exit reports with more to say.
  child.stdin.on('error', ignore);

  const exited = new Promise<void>((resolve) => child.once('exit', () => resolve()));
  const drained = new Promise<void>((resolve) => child.once('close', () => resolve()));
  void exited.then(async () => {
    // A grandchild can hold the pipes open for ever.
    await atMost(200, drained);
    stdout.flush();
    stderr.flush();
    events.lost(exitFailure(spec.server, child));
  });

  return {
    kind: 'stdio',
    pid,
    async send(message) {
      if (child.stdin.writableLength > LIMITS.messageBytes) {
        const reason = `Server "${spec.server}" has stopped reading its requests.`;
        throw new ServerFailure('NOT_READING', reason, 'Restart it.', 'restart');
      }
      writeLine(child.stdin, JSON.stringify(message));
    },
    async close() {
      await endTree(pid, () => {
        child.stdin.end();
        return atMost(EXIT_GRACE_MS, exited);
      });
      forget();
      child.stdout.destroy();
      child.stderr.destroy();
    },
  };
}

async function start({ server, command, args, env, cwd }: ChildSpec): Promise<ChildProcessWithoutNullStreams> {
  // Node reports a missing folder as a missing command, so the folder is checked first.
  if (!existsSync(cwd)) {
    const reason = `Server "${server}" cannot start: its working folder ${cwd} does not exist.`;
    throw new ServerFailure('FOLDER_NOT_FOUND', reason, 'Edit the server and choose another folder.', 'edit');
  }
  try {
    const child = spawn(command, args, { cwd, env, detached: process.platform !== 'win32', windowsHide: true });
    await once(child, 'spawn');
    // On Windows, cross-spawn reports a missing command this way, after the shell has started.
    child.on('error', () => child.emit('exit', 1, null));
    return child;
  } catch (error) {
    if (systemCode(error) === 'ENOENT') {
      const nextStep = `${howToGet(command)} If you have it, edit the server to give its full path.`;
      throw new ServerFailure(
        'COMMAND_NOT_FOUND',
        `Server "${server}" cannot start: the command "${command}" was not found.`,
        nextStep,
        'edit',
      );
    }
    const cause = systemCode(error) === 'EACCES' ? `"${command}" is not a program that you may run` : messageOf(error);
    throw new ServerFailure(
      'COMMAND_FAILED',
      `Server "${server}" cannot start: ${cause}.`,
      'Edit the server and check its command.',
      'edit',
    );
  }
}

function exitFailure(server: string, { exitCode, signalCode }: ChildProcessWithoutNullStreams): ServerFailure {
  const how = signalCode ? `was ended by ${signalCode}` : `exited with code ${exitCode}`;
  return new ServerFailure(
    'EXITED',
    `Server "${server}" ${how}.`,
    `See "patchbay stderr ${server}" for the cause, then restart it.`,
    'restart',
  );
}
