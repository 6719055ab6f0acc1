import { parseJson } from '../json.ts';

export type TextView = 'plain' | 'markdown' | 'json';

const LONGEST_MARKDOWN = 50_000;
const MOST_MARKS = 3000;
const DEEP_NESTING = /^[ \t>*+\-\d.)]{80,}[^\s>*+\-\d.)]/m;
const LOOKS_LIKE_MARKDOWN = /^(#{1,6} \S|```|\|.*\|$)|\*\*\w[^*\n]{0,200}\*\*|\]\(https?:/m;
const INEXACT_NUMBER = /[:,[]\s{0,200}-?\d{16}/;

export interface TextViews {
  available: TextView[];
  initial: TextView;
  json?: unknown;
}

/** The ways in which a text can be shown, and the one that suits it. */
export function textViews(text: string, mimeType = ''): TextViews {
  const json = /^\s*[[{]/.test(text) ? parseJson(text).value : undefined;
  if (json !== undefined) {
    // Parsing rounds a very long number, and an id that is nearly right misleads.
    return { available: ['plain', 'json'], initial: INEXACT_NUMBER.test(text) ? 'plain' : 'json', json };
  }
  if (!isQuickAsMarkdown(text)) return { available: ['plain'], initial: 'plain' };
  const suits = mimeType ? mimeType.includes('markdown') : LOOKS_LIKE_MARKDOWN.test(text);
  return { available: ['plain', 'markdown'], initial: suits ? 'markdown' : 'plain' };
}

/** The parser's time grows with the square of the marks and of their nesting. */
function isQuickAsMarkdown(text: string): boolean {
  return (
    text.length <= LONGEST_MARKDOWN &&
    (text.match(/[[\]*_~|<>`\n]/g)?.length ?? 0) <= MOST_MARKS &&
    !DEEP_NESTING.test(text)
  );
}
