import {
  type Document,
  type ErrorCode,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  type Pair,
  parseDocument,
  stringify,
  type YAMLMap,
} from 'yaml';
import { blockedAt, type Editor, valueAt, verified } from './editor.ts';
import {
  addInBraces,
  appendLines,
  ConfigTextError,
  checkLineEnds,
  endOfLine,
  faultOnLine,
  insertLines,
  lineEndOf,
  lineNumber,
  removeInBraces,
  removeLines,
  type Span,
  splice,
  startOfLine,
} from './text.ts';

/** The library's own messages can quote the file. */
const CAUSES: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash starts no valid escape (write each backslash of a path as \\\\, or use single quotes)',
  BAD_INDENT: 'the indentation is wrong, or a bracket is never closed',
  BLOCK_AS_IMPLICIT_KEY: 'the indentation is wrong, or a value with a colon needs quotes',
  DUPLICATE_KEY: 'a key appears twice',
  MISSING_CHAR: 'a closing quote, a colon or a comma is missing',
  MULTIPLE_DOCS: 'a second document starts',
  TAB_AS_INDENT: 'a tab is used to indent, where YAML needs spaces',
};

export const yamlEditor: Editor = verified({ parse, get, set, remove });

function documentOf(text: string): Document {
  checkLineEnds(text);
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) throw faultOnLine(text, lineNumber(text, error.pos[0]), CAUSES[error.code] ?? 'this is not valid YAML');
  return document;
}

function parse(text: string): unknown {
  const document = documentOf(text);
  try {
    return document.toJS() ?? {};
  } catch {
    throw new ConfigTextError(undefined, 'an alias has no anchor, or aliases repeat too much');
  }
}

function get(text: string, path: string[]): unknown {
  const root = parse(text);
  const blocked = blockedAt(root, path);
  if (!blocked) return valueAt(root, path);
  const line = lineNumber(text, spanOf(documentOf(text).getIn(blocked, true)).start);
  throw new ConfigTextError(line, `${blocked.length > 0 ? `"${blocked.at(-1)}"` : 'the top level'} must be a map`);
}

function set(text: string, path: string[], value: unknown): string {
  const key = path.at(-1);
  if (key === undefined) return setEmptyRoot(text, value);
  const parentPath = path.slice(0, -1);
  const parent = mapAt(text, parentPath);
  // An empty `{}` becomes an indented map, like the rest of the file.
  if (!parent || parent.items.length === 0) return set(text, parentPath, { [key]: value });

  const pair = parent.items.find((item) => keyOf(item) === key);
  const members = parent.items.map((item) => spanOfPair(text, item));
  if (parent.flow) {
    const member = `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
    const old = pair && spanOfPair(text, pair);
    return old ? splice(text, old.start, old.end, member) : addInBraces(text, spanOf(parent), members, member);
  }
  const indent = /^ */.exec(text.slice(startOfLine(text, members[0]?.start ?? 0)))?.[0] ?? '';
  if (pair) return replaceValue(text, pair, value, indent);
  const lines = render(text, { [key]: value }).map((line) => indent + line);
  return insertLines(text, afterOwnComments(text, members.at(-1)?.end ?? 0, indent), lines);
}

function setEmptyRoot(text: string, value: unknown): string {
  const { start, end } = spanOf(documentOf(text).contents);
  return appendLines(splice(text, start, end, ''), render(text, value));
}

/** Keeps the key as it is written, and a comment on its line. */
function replaceValue(text: string, pair: Pair, value: unknown, indent: string): string {
  const afterColon = text.indexOf(':', spanOf(pair.key).end) + 1;
  const { end } = spanOfPair(text, pair);
  const keyLineEnd = endOfLine(text, afterColon);
  const comment = /^\s+#.*/.exec(text.slice(end <= keyLineEnd ? end : afterColon, keyLineEnd))?.[0] ?? '';
  const [first = '', ...rest] = render(text, { key: value });
  const lines = [first.slice('key:'.length) + comment, ...rest.map((line) => indent + line)];
  return splice(text, afterColon, endOfLine(text, end), lines.join(lineEndOf(text)));
}

function remove(text: string, path: string[]): string {
  const parentPath = path.slice(0, -1);
  const parent = mapAt(text, parentPath);
  const index = parent?.items.findIndex((item) => keyOf(item) === path.at(-1)) ?? -1;
  const members = parent?.items.map((item) => spanOfPair(text, item)) ?? [];
  const member = members[index];
  if (!member) return text;
  if (parent?.flow) return removeInBraces(text, members, index);
  // The blank lines below would otherwise join the value above.
  const blank =
    keepsBlankLines(text, parent?.items[index - 1]) && /^.*(?:\r?\n *(?=\r?\n))*/.exec(text.slice(member.end));
  const result = removeLines(text, { ...member, end: member.end + (blank ? blank[0].length : 0) });
  // A key with nothing under it would read as null.
  return members.length === 1 && parentPath.length > 0 ? set(result, parentPath, {}) : result;
}

function mapAt(text: string, path: string[]): YAMLMap | undefined {
  let node: unknown = documentOf(text).contents;
  for (const key of path) node = isMap(node) ? node.items.find((item) => keyOf(item) === key)?.value : undefined;
  return isMap(node) ? node : undefined;
}

function keyOf({ key }: Pair): string | undefined {
  return isScalar(key) ? String(key.value) : undefined;
}

function spanOf(node: unknown): Span {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return { start, end };
}

function spanOfPair(text: string, pair: Pair): Span {
  return { start: spanOf(pair.key).start, end: contentEnd(text, pair) };
}

/** The library's ranges take in the comments and blank lines that follow an indented value. */
function contentEnd(text: string, node: unknown): number {
  if (isPair(node)) {
    const { start, end } = spanOf(node.value);
    if (end > start) return contentEnd(text, node.value);
    const keyEnd = spanOf(node.key).end;
    return keyEnd + (/^[ \t]*:/.exec(text.slice(keyEnd))?.[0].length ?? 0);
  }
  if (isCollection(node) && !node.flow) return contentEnd(text, node.items.at(-1));
  const { start, end } = spanOf(node);
  const source = text.slice(start, end);
  return start + (keepsBlankLines(text, node) ? source.replace(/\r?\n$/, '') : source.trimEnd()).length;
}

/** Whether `node` ends in text after `|+`, whose blank lines belong to it. */
function keepsBlankLines(text: string, node: unknown): boolean {
  if (isPair(node)) return keepsBlankLines(text, node.value);
  if (isCollection(node)) return keepsBlankLines(text, node.items.at(-1));
  const { start, end } = spanOf(node);
  return /^[|>]\d?\+/.test(text.slice(start, end));
}

/** Comments indented under a member belong to it. */
function afterOwnComments(text: string, offset: number, indent: string): number {
  const end = endOfLine(text, offset);
  return end + (new RegExp(`^(?:\\r?\\n${indent} +#[^\\r\\n]*)*`).exec(text.slice(end))?.[0].length ?? 0);
}

function render(text: string, value: unknown): string[] {
  const indent = /^[^\s#-].*:[ \t]*(?:#.*)?\r?\n( +)[^\s#-]/m.exec(text)?.[1]?.length ?? 2;
  // Older readers take a bare `no` or `on` for a boolean.
  const options = { indent, lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true, compat: 'yaml-1.1' };
  return stringify(value, { ...options, aliasDuplicateObjects: false })
    .replace(/\n$/, '')
    .split('\n');
}
