import { type CompleterResult, createInterface } from 'node:readline';

const HISTORY_SIZE = 1000;

/**
 * The lines that the person types, until Ctrl-D. The terminal is let go while each line runs, so that a server's
 * question can have it. Of lines that were pasted together, those after a cancelled one are dropped.
 */
export async function* typedLines(
  history: string[],
  complete: (line: string) => Promise<CompleterResult>,
  wasCancelled: () => boolean,
): AsyncGenerator<string> {
  let unfinished = '';
  for (;;) {
    const lines: string[] = [];
    const editor = createInterface({
      input: process.stdin,
      output: process.stdout.isTTY ? process.stdout : process.stderr,
      prompt: 'patchbay> ',
      history,
      historySize: HISTORY_SIZE,
      removeHistoryDuplicates: true,
      completer: (line: string, done: (error: null, result: CompleterResult) => void) =>
        void complete(line).then((result) => done(null, result)),
    });
    editor.on('SIGINT', () => {
      editor.write(null, { ctrl: true, name: 'e' });
      editor.write(null, { ctrl: true, name: 'u' });
    });
    editor.on('line', (line) => {
      if (lines.push(line) === 1) setImmediate(() => editor.close());
    });
    editor.prompt();
    editor.write(unfinished);
    await new Promise((resolve) => editor.once('close', resolve));
    if (lines.length === 0) return void process.stderr.write('\n');
    unfinished = editor.line;
    for (const line of lines) {
      yield line;
      if (wasCancelled()) break;
    }
  }
}
