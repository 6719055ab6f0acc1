import { z } from 'zod';
import { absolutePath } from '../absolute-path.ts';
import { failure } from '../failure.ts';
import { readAllowed } from './allowed-file.ts';
import { defineMachineTool, lineCount, type MachineContext } from './machine-tool.ts';

const resolvedPath = z.string().describe('With its links resolved.');

export const readFile = defineMachineTool({
  name: 'read_file',
  title: 'Read a file',
  description: 'The whole of a text file that the user has allowed, such as a config. For a log, use read_log_file.',
  input: { path: absolutePath.describe("The file's full path.") },
  output: z.object({ path: resolvedPath, size_bytes: z.int(), content: z.string() }),
  async run({ path }, context) {
    const limit = context.settings.max_file_bytes;
    const { resolved, parts } = await readAllowed(path, [['head', '-c', String(limit + 1)]], context);
    const bytes = Buffer.concat(parts);
    if (bytes.length > limit)
      throw failure(
        'FILE_TOO_LARGE',
        `${path} is over the limit of ${limit} bytes.`,
        'Read its end with read_log_file.',
      );
    const content = decoded(bytes, bytes);
    if (content.includes('\0')) throw notText(path);
    noteDamage(content, context);
    return { path: resolved, size_bytes: bytes.length, content };
  },
});

export const readLogFile = defineMachineTool({
  name: 'read_log_file',
  title: 'Read a log',
  description:
    "The last lines of a log file that the user has allowed. Use it for a log that is not in systemd's journal.",
  input: { log_path: absolutePath.describe("The file's full path."), lines: lineCount(100) },
  output: z.object({ path: resolvedPath, lines: z.array(z.string()) }),
  async run({ log_path, lines: count }, context) {
    const limit = context.settings.max_file_bytes;
    // By bytes, so that one endless line costs no more, and an even number of them, for UTF-16.
    const most = limit + (limit % 2) + 2;
    const { resolved, parts } = await readAllowed(
      log_path,
      [
        ['head', '-c', '2'],
        ['tail', '-c', String(most)],
      ],
      context,
    );
    const [start = Buffer.of(), end = Buffer.of()] = parts;
    // A log that was truncated under its writer has a hole of zeros.
    const text = decoded(end, start).replace(/\0{64,}/g, '');
    if (text.includes('\0')) throw notText(log_path);
    const all = text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : [];
    const isCut = end.length === most;
    const lines = all.slice(isCut && all.length > 1 ? 1 : 0).slice(-count);
    if (isCut && all.length <= count) context.note(`Only the last ${limit} bytes were read.`);
    noteDamage(lines.join(''), context);
    return { path: resolved, lines };
  },
});

/** `start` is the beginning of the file, where its byte-order mark is. */
function decoded(bytes: Buffer, start: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[start.toString('hex', 0, 2)];
  return new TextDecoder(encoding).decode(bytes);
}

function noteDamage(text: string, { note }: MachineContext): void {
  if (text.includes('\uFFFD')) note('Bytes that are not valid UTF-8 are shown as \uFFFD.');
}

function notText(path: string): Error {
  return failure('NOT_TEXT', `${path} is binary or compressed.`, 'Choose a text file.');
}
