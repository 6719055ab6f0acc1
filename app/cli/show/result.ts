import { styleText } from 'node:util';
import { objectOf, type Result } from '../../protocol/messages.ts';
import { isJson, note, oneLine, print, printable, printStyled } from '../output.ts';
import { describeContent } from '../request.ts';
import { isTerminal, terminalWidth } from './layout.ts';
import { textLines } from './text.ts';

// On a terminal these are laid out for reading. Piped, they are the server's own text, or JSON.

/** A failure's text goes to stderr. */
export async function printResult(result: Result): Promise<void> {
  const { content, structuredContent = {}, isError } = result;
  const blocks = describeContent(content) ? content : { text: JSON.stringify(structuredContent, null, 2) };
  if (!isError || isJson()) await printBlocks(result, blocks);
  if (isError) note(describeContent(blocks));
}

export function printResource(result: Result): Promise<void> {
  return printBlocks(result, result.contents);
}

export async function printPrompt(result: Result): Promise<void> {
  const messages = [result.messages].flat().map(objectOf);
  if (!isForReading())
    return print(result, () =>
      messages.map(({ role, content }) => `${role}: ${describeContent(content)}`).join('\n\n'),
    );
  const shown = messages.map(
    async ({ role, content }) => `${styleText('bold', `${oneLine(String(role))}:`)}\n${await laidOut(content)}`,
  );
  printStyled((await Promise.all(shown)).join('\n\n'));
}

async function printBlocks(result: Result, blocks: unknown): Promise<void> {
  if (isForReading()) printStyled(await laidOut(blocks));
  else print(result, () => describeContent(blocks));
}

function isForReading(): boolean {
  return isTerminal(process.stdout) && !isJson();
}

async function laidOut(blocks: unknown): Promise<string> {
  const parts = [blocks ?? []].flat().map(async (block) => {
    const { text, mimeType } = objectOf(objectOf(block).resource ?? block);
    return typeof text === 'string' ? textLines(text, mimeType, terminalWidth()) : printable(describeContent(block));
  });
  return (await Promise.all(parts)).flat().join('\n');
}
