import { type Node, parseTree } from 'jsonc-parser';
import { UserError } from '../../errors.ts';
import { rootOffset } from '../jsonc/outline.ts';
import { checkSyntax, JsoncError, TOLERANT } from '../jsonc/syntax.ts';

const FENCE = /^\s*(?:```|~~~)/;

/**
 * The JSON values in pasted text: one for each fenced block of JSON, or else the whole text.
 * Numbers become the text that spells them, so a long id keeps its digits.
 */
export function readPastedJson(text: string): unknown[] {
  const blocks = fencedBlocks(text).map(withPlainSpaces);
  const json = blocks.filter((block) => /[{["“]/.test(block.charAt(rootOffset(block))));
  return (json.length > 0 ? json : blocks.slice(0, 1)).map(readBlock);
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
  return text.replace(
    /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|([^\S\r\n]|\u200B)/g,
    (match, space) => (space ? ' ' : match),
  );
}

function readBlock(block: string): unknown {
  const trimmed = block.trimEnd().replace(/[,;]$/, '');
  const isFragment = trimmed[rootOffset(trimmed)] === '"';
  // The closing brace must not land in a comment.
  const closing = trimmed.includes('//', trimmed.lastIndexOf('\n')) ? '\n}' : '}';
  const json = isFragment ? `{${trimmed}${closing}` : trimmed;
  try {
    checkSyntax(json);
  } catch (error) {
    if (!(error instanceof JsoncError)) throw error;
    throw new UserError('SNIPPET_INVALID', `The pasted text, ${error.message}`, 'Correct that line and try again.');
  }
  const root = parseTree(json, [], TOLERANT);
  return root && toValue(root, json);
}

function toValue(node: Node, json: string): unknown {
  const children = node.children ?? [];
  if (node.type === 'object') return Object.fromEntries(children.map((child) => toValue(child, json) as unknown[]));
  if (node.type === 'array' || node.type === 'property') return children.map((child) => toValue(child, json));
  return node.type === 'number' ? json.slice(node.offset, node.offset + node.length) : node.value;
}
