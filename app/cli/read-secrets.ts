import { decodeText } from '../../servers/kit/files/decode-text.ts';
import { UserError } from '../errors.ts';

const NEWLINE = 0x0a;

/** Asks for each secret at a hidden prompt, or reads one line of stdin for each. */
export async function readSecrets(keys: string[] = []): Promise<Record<string, string>> {
  if (keys.length === 0) return {};
  if (keys.some((key) => key.includes('='))) {
    throw new UserError(
      'BAD_SECRET',
      '--secret takes only a name, so that the value stays out of your shell history.',
      'Type the value at the prompt, or pipe it in.',
    );
  }
  const values = process.stdin.isTTY ? await prompt(keys) : await readLines(keys.length);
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
async function readLines(wanted: number): Promise<string[]> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.filter((byte) => byte === NEWLINE).length >= wanted) break;
  }
  return decodeText(bytes, 'The input').split(/\r?\n|\r$/);
}
