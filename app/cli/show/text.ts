import { printable } from '../output.ts';
import { dataLines } from './data.ts';

const LONGEST_JSON = 500_000;
const LONGEST_MARKDOWN = 50_000;
const MOST_MARKS = 3000;
const DEEP_NESTING = /^[ \t>*+\-\d.)]{80}|[[{]{80}/m;
const MARKDOWN_SIGNS = [
  /^#{1,6} \S/m,
  /^```/m,
  /^\|[ :]*---/m,
  /(?<!\w)\*\*\w[^*\n]{0,200}\*\*/,
  /\]\(https?:/,
  /^[-*] \S/m,
];

/** Shows JSON as a table or a tree, Markdown with styles, and other text as it is. */
export async function textLines(text: string, mimeType: unknown, width: number): Promise<string[]> {
  const data = exactJson(text);
  if (data) return dataLines(data, width);
  if (!isMarkdown(text, mimeType)) return [printable(text)];
  const { markdownLines } = await import('./markdown.ts');
  return markdownLines(text, width);
}

/** Parsing rounds a very long number, and an id that is nearly right misleads. */
function exactJson(text: string): unknown {
  if (text.length > LONGEST_JSON || !/^\s*[[{]/.test(text) || DEEP_NESTING.test(text)) return undefined;
  let isExact = true;
  try {
    const data = JSON.parse(text, (_key, value) => {
      isExact &&= !Number.isInteger(value) || Number.isSafeInteger(value);
      return value;
    });
    return isExact ? data : undefined;
  } catch {
    return undefined;
  }
}

/** One sign is not enough: a script's comments look like headings, and YAML has lists. */
function isMarkdown(text: string, mimeType: unknown): boolean {
  // The parser's time grows with the square of the marks and of their nesting.
  if (text.length > LONGEST_MARKDOWN || DEEP_NESTING.test(text)) return false;
  if ((text.match(/[[\]*_~|<>`\n]/g)?.length ?? 0) > MOST_MARKS) return false;
  if (typeof mimeType === 'string') return mimeType.includes('markdown');
  return MARKDOWN_SIGNS.filter((sign) => sign.test(text)).length > 1;
}
