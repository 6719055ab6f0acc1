import { spawn } from 'node:child_process';
import { CONFIG_VARIABLE } from '../../kit/manifest.ts';
import { failure } from '../failure.ts';

const MOST_OUTPUT_MIB = 24;
const GRACE_MS = 1000;

export interface Ended {
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

/** Gives a script to a shell, and keeps its stdin open for as long as the output is wanted. */
export function runScript(
  [program = '', ...args]: string[],
  script: string,
  { signal, seconds }: { signal: AbortSignal; seconds: number },
): Promise<Ended> {
  signal.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<Ended>();
  const child = spawn(program, args, { env: { ...process.env, [CONFIG_VARIABLE]: undefined }, windowsHide: true });

  function abandon(reason: unknown): void {
    reject(reason);
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    // The script ends its command when stdin closes. This is for an ssh that hangs.
    setTimeout(() => child.kill(), GRACE_MS).unref();
  }
  const onAbort = (): void => abandon(signal.reason);
  signal.addEventListener('abort', onAbort);
  const timer = setTimeout(() => {
    const nextStep = "Ask for less, or have the user raise timeout_seconds in this server's settings.";
    abandon(failure('TIMEOUT', `The command did not finish within ${seconds} s, and was ended.`, nextStep));
  }, seconds * 1000);

  let size = 0;
  const [stdout = [], stderr = []] = [child.stdout, child.stderr].map((stream) => {
    const chunks: Buffer[] = [];
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= MOST_OUTPUT_MIB * 2 ** 20) return;
      abandon(failure('OUTPUT_TOO_LARGE', `The output passed the limit of ${MOST_OUTPUT_MIB} MiB.`, 'Ask for less.'));
    });
    return chunks;
  });

  child.on('error', ({ code }: NodeJS.ErrnoException) => {
    const nextStep = program === 'ssh' ? "Install OpenSSH's client." : 'Check the PATH that Patchbay was started with.';
    reject(failure('PROGRAM_MISSING', `${program} could not be started on this computer (${code}).`, nextStep));
  });
  child.on('close', (status) =>
    resolve({ status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() }),
  );
  child.stdin.on('error', () => {}).write(script);
  return promise.finally(() => {
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
  });
}
