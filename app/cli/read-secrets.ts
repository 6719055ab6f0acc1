import { decodeText } from '../../servers/kit/files/decode-text.ts';
import { UserError } from '../errors.ts';

const NEWLINE = 0x0a;

let chunks: AsyncIterator<Buffer> | undefined;
let bytes = Buffer.alloc(0);

/** Asks for secrets at a hidden prompt, or reads stdin, which has one line for each of `all`. */
export async function readSecrets(all: string[] = [], keys = all): Promise<Record<string, string>> {
  if (all.some((key) => key.includes('='))) {
    throw new UserError(
      'BAD_SECRET',
      '--secret takes only a name, so that the value stays out of your shell history.',
      'Type the value at the prompt, or pipe it in.',
    );
  }
  if (keys.length === 0) return {};
  const values = process.stdin.isTTY ? await prompt(keys) : await readLines(keys.map((key) => all.indexOf(key)));
  const missing = keys.find((_, index) => !values[index]);
  if (missing)
    throw new UserError(
      'BAD_SECRET',
      `No value was given for the secret ${missing}.`,
      'Type it at the prompt, or pipe in one line for each --secret.',
    );
  return Object.fromEntries(keys.map((key, index) => [key, values[index] as string]));
}

async function prompt(keys: string[]): Promise<string[]> {
  const { isCancel, password } = await import('@clack/prompts');
  const values: string[] = [];
  for (const key of keys) {
    const value = await password({ message: key, output: process.stderr });
    if (isCancel(value)) break;
    values.push(value);
  }
  return values;
}

/** Does not wait for the end of input, which a parent program may never send. */
async function readLines(indexes: number[]): Promise<(string | undefined)[]> {
  chunks ??= process.stdin[Symbol.asyncIterator]();
  while (bytes.filter((byte) => byte === NEWLINE).length <= Math.max(...indexes)) {
    const { done, value } = await chunks.next();
    if (done) break;
    bytes = Buffer.concat([bytes, value]);
  }
  const lines = decodeText(bytes, 'The input').split(/\r?\n|\r$/);
  return indexes.map((index) => lines[index]);
}
