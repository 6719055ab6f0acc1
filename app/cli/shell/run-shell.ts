import { buffer } from 'node:stream/consumers';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { messageOf } from '../../errors.ts';
import { ignore } from '../../waiting.ts';
import { api, runningApi } from '../hub-api.ts';
import { count, note } from '../output.ts';
import { completeLine } from './complete-line.ts';
import { runLine } from './run-line.ts';
import { typedLines } from './typed-lines.ts';

const EXIT = /^\s*(exit|quit)\s*$/;

export function runShell(): Promise<void> {
  return process.stdin.isTTY ? converse() : runScript();
}

/** Ctrl-C cancels the call in flight, and leaves the shell open. */
async function converse(): Promise<void> {
  const [history, { tools }] = await Promise.all([api.shell.history.query(), api.shell.names.query()]);
  note(`${count(tools.length, 'tool')}. Tab completes, "help" explains, and Ctrl-D leaves.`);
  let running: AbortController | undefined;
  process.on('SIGINT', () => running?.abort());
  for await (const line of typedLines(history, completeLine, () => running?.signal.aborted === true)) {
    if (EXIT.test(line)) return;
    running = new AbortController();
    if (/^\S/.test(line)) await runningApi.shell.remember.mutate({ line }).catch(ignore);
    await runLine(line, running.signal).catch((error) => note(messageOf(error)));
  }
}

/** A later line may rely on an earlier one, so the first failure ends it. */
async function runScript(): Promise<void> {
  const lines = decodeText(await buffer(process.stdin), 'The input').split(/\r\n?|\n/);
  for (const [index, line] of lines.entries()) {
    if (EXIT.test(line)) return;
    if (await runLine(line).catch((error) => note(messageOf(error)))) continue;
    note(`Stopped at line ${index + 1}.`);
    process.exitCode = 1;
    return;
  }
}
