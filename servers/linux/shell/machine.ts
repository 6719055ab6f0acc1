import { randomUUID } from 'node:crypto';
import { failure, quoted } from '../failure.ts';
import type { Settings } from '../manifest.ts';
import { runScript } from './run-script.ts';
import { type Command, NOT_INSTALLED, type Output, outputsOf, scriptOf } from './script.ts';
import { listedHost, sshCommand, sshFailure } from './ssh.ts';

const SSH_FAILED = 255;

/** Results name this machine so, and a caller may pass that back. */
export const LOCAL = 'local';

/** This machine or a listed host, for the length of one call. */
export class Machine {
  /** The entry in `hosts`. Undefined for this machine. */
  readonly host: string | undefined;
  /** For the middle of a sentence. */
  readonly name: string;
  readonly #settings: Settings;
  readonly #signal: AbortSignal;

  constructor(host: string | undefined, settings: Settings, signal: AbortSignal) {
    const isLocal = !host || (host === LOCAL && !settings.hosts.includes(LOCAL));
    if (isLocal && process.platform !== 'linux')
      throw failure(
        'NOT_LINUX',
        'This computer does not run Linux.',
        "Set host to one of the hosts in this server's settings.",
      );
    this.host = isLocal ? undefined : listedHost(host, settings);
    this.name = this.host ?? 'this machine';
    this.#settings = settings;
    this.#signal = signal;
  }

  /** Runs commands in turn, whatever their statuses. */
  async run<const Commands extends Command[]>(...commands: Commands): Promise<{ [Index in keyof Commands]: Output }> {
    const mark = randomUUID();
    const shell = this.host ? sshCommand(this.host, this.#settings) : ['sh'];
    const limits = { signal: this.#signal, seconds: this.#settings.timeout_seconds };
    const { status, stdout, stderr } = await runScript(shell, scriptOf(commands, mark), limits);
    const outputs = outputsOf(commands, mark, stdout, stderr);
    if (outputs) return outputs as { [Index in keyof Commands]: Output };
    const said = stderr.replaceAll(`${mark}000`, '');
    if (this.host && status === SSH_FAILED) throw sshFailure(this.host, said);
    throw failure(
      'COMMAND_FAILED',
      `The shell on ${this.name} ended early. ${quoted(said || stdout.toString('utf8', 0, 1000).split(mark)[0] || '')}`,
      'Check that the account has a working shell.',
    );
  }

  /** The output of a command that must have succeeded. */
  text({ program, status, bytes, stderr }: Output): string {
    if (status === 0) return bytes.toString();
    if (status === NOT_INSTALLED)
      throw failure(
        'PROGRAM_MISSING',
        `${program} is not installed on ${this.name}.`,
        'Have the user install it there.',
      );
    const reason = `${program} failed on ${this.name}. ${quoted(stderr)}`;
    if (/No such file or directory|Not a directory/.test(stderr)) throw failure('NOT_FOUND', reason, 'Check the path.');
    if (/Permission denied|insufficient permissions/.test(stderr))
      throw failure('PERMISSION_DENIED', reason, 'The account that this server uses there needs the right to read it.');
    throw failure('COMMAND_FAILED', reason, 'Check the arguments. The tools need GNU commands, not those of BusyBox.');
  }
}
