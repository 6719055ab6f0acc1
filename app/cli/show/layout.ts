import { styleText } from 'node:util';
import stringWidth from 'fast-string-width';

const GAP = '  ';

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
}

export function terminalWidth(): number {
  return process.stdout.columns || 80;
}

/** Rows in aligned columns under a bold first one, or undefined if they are wider than `width`. */
export function grid(rows: string[][], width: number): string[] | undefined {
  const widths = (rows[0] ?? []).map((_, column) => widest(rows.map((row) => row[column] ?? '')));
  if (widths.reduce((sum, each) => sum + GAP.length + each, -GAP.length) > width) return undefined;
  return rows.map((row, index) => {
    const line = widths
      .map((each, column) => padded(row[column] ?? '', each))
      .join(GAP)
      .trimEnd();
    return index === 0 ? styleText('bold', line) : line;
  });
}

export function widest(texts: string[]): number {
  return texts.reduce((most, text) => Math.max(most, stringWidth(text)), 0);
}

export function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(width - stringWidth(text), 0));
}

/** Puts `first` before the first line, and `rest` before the others. */
export function indented(lines: string[], first: string, rest = ' '.repeat(stringWidth(first))): string[] {
  return lines.map((line, index) => ((index === 0 ? first : rest) + line).trimEnd());
}

/** For text without styles. */
export function shortened(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  const characters = [...text.slice(0, 2 * width)];
  while (characters.length > 0 && stringWidth(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}
