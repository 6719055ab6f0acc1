import { UserError } from '../../errors.ts';
import type { Syntax } from '../editors/editors.ts';
import { rootOffset } from '../jsonc/outline.ts';
import { parseAsSpelled } from './as-spelled.ts';

const FENCE = /^\s*(?:```|~~~)/;
const TOML_START = /^\[{1,2}\s*[\w"'][^\]\n{]*\]{1,2}\s*(?:#.*)?$|^[\w.-]+\s+=\s|^[a-z_][\w.-]*=["'[{].*["'\]}]$/;
const YAML_START = /^(?:---|(?:- +)?[\w][\w .-]*:(?:\s|$))/;

/** The values in pasted JSON, TOML or YAML: one for each fenced block of them, or else the whole text. */
export function readPastedText(text: string): unknown[] {
  const blocks = fencedBlocks(text).map(withPlainSpaces);
  const configs = blocks.filter(syntaxOf);
  return (configs.length > 0 ? configs : blocks.slice(0, 1)).map(readBlock);
}

/** Judged by its first line that is no comment. Undefined for other text, such as a command line. */
export function syntaxOf(text: string): Syntax | undefined {
  const first = /^[^\S\n]*([^#\s].*)/m.exec(text)?.[1]?.trim() ?? '';
  if (TOML_START.test(first)) return 'toml';
  if (/[{["“]/.test(text.charAt(rootOffset(text)))) return 'json';
  return YAML_START.test(first) ? 'yaml' : undefined;
}

/** Each block starts with as many empty lines as stood before it, so that errors name the right line. */
function fencedBlocks(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  const oneLine = /^(\s*)`+(?:json[c5]?)?([^`]+)`+$/i.exec(text.trimEnd());
  if (oneLine && /^\s*[{"]/.test(oneLine[2] ?? '')) return [`${oneLine[1]}${oneLine[2]}`];

  const fences = lines.flatMap((line, index) => (FENCE.test(line) ? [index] : []));
  const [first] = fences;
  if (first === undefined) return [text];
  // A selection can miss the opening fence.
  if (
    fences.length === 1 &&
    lines
      .slice(first + 1)
      .join('')
      .trim() === ''
  )
    fences.unshift(-1);
  return fences.flatMap((opening, index) =>
    index % 2 === 0 ? ['\n'.repeat(opening + 1) + lines.slice(opening + 1, fences[index + 1]).join('\n')] : [],
  );
}

/** Web pages indent with no-break spaces. Strings and comments are matched only to be stepped over. */
function withPlainSpaces(text: string): string {
  if (syntaxOf(text) === 'yaml') return text.replace(/^[ \u00a0]+/gm, (indent) => ' '.repeat(indent.length));
  return text.replace(
    /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|([^\S\r\n]|\u200B)/g,
    (match, space) => (space ? ' ' : match),
  );
}

function readBlock(block: string): unknown {
  const syntax = syntaxOf(block) ?? 'json';
  try {
    return parseAsSpelled(syntax, syntax === 'json' ? wholeJson(block) : block, 'The pasted text');
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError('SNIPPET_INVALID', error.reason, 'Correct that line and try again.');
  }
}

/** People also copy a few members out of the middle of a file. */
function wholeJson(block: string): string {
  const trimmed = block.trimEnd().replace(/[,;]$/, '');
  const isFragment = trimmed[rootOffset(trimmed)] === '"';
  // The closing brace must not land in a comment.
  const closing = trimmed.includes('//', trimmed.lastIndexOf('\n')) ? '\n}' : '}';
  return isFragment ? `{${trimmed}${closing}` : trimmed;
}
