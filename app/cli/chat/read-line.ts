import { createInterface } from 'node:readline';

/** Lines that arrive closer together than this were pasted. */
const PASTE_MS = 25;

/**
 * One message from the terminal, or undefined at Ctrl-D, or at Ctrl-C on an empty line. The terminal is let go
 * afterwards, so that approvals can use it. `history` is kept up to date.
 */
export function readLine(history: string[], completions: string[]): Promise<string | undefined> {
  const reader = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: '> ',
    history,
    completer: (line: string) => [line ? completions.filter((each) => each.startsWith(line)) : [], line],
  });
  const lines: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  reader.on('line', (line) => {
    lines.push(line);
    clearTimeout(timer);
    timer = setTimeout(() => reader.close(), PASTE_MS);
  });
  reader.on('SIGINT', () => (reader.line ? reader.write(null, { ctrl: true, name: 'u' }) : reader.close()));
  reader.prompt();
  return new Promise((resolve) =>
    reader.once('close', () => {
      if (lines.length === 0 || reader.line) process.stderr.write('\n');
      resolve(lines.length > 0 ? [...lines, reader.line].join('\n').trim() : undefined);
    }),
  );
}
