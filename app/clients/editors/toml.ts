import { parse as parseValue, TomlError } from 'smol-toml';
import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { isRecord } from '../jsonc/syntax.ts';
import { blockedAt, type Editor, valueAt, verified } from './editor.ts';
import {
  addInBraces,
  appendLines,
  ConfigTextError,
  checkLineEnds,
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

type Path = (string | number)[];

/** The top level, a table under a header, or a table in braces. */
interface Table extends Span {
  kind: 'top' | 'header' | 'inline';
  path: Path;
  pairs: Pair[];
}

/** `path` is the whole way from the top level. */
interface Pair extends Span {
  path: Path;
  value: Span;
}

export const tomlEditor: Editor = verified({ parse, get, set, remove });

function parse(text: string): unknown {
  checkLineEnds(text);
  try {
    return structuredClone(parseValue(text, { integersAsBigInt: 'asNeeded' }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The lines after the first quote the file.
    const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '') ?? '';
    const hint = /escape|unicode/i.test(cause) ? ' (write each backslash of a path as \\\\, or use single quotes)' : '';
    throw faultOnLine(text, error.line, cause + hint);
  }
}

function get(text: string, path: string[]): unknown {
  const root = parse(text);
  const blocked = blockedAt(root, path);
  if (!blocked) return valueAt(root, path);
  const place = tablesOf(text)
    .flatMap((table) => [table, ...table.pairs])
    .find((each) => startsWith(each.path, blocked));
  throw new ConfigTextError(place && lineNumber(text, place.start), `"${blocked.at(-1)}" must be a table`);
}

function set(text: string, path: string[], value: unknown): string {
  const tables = tablesOf(text);
  const places = tables.flatMap((table) => table.pairs);
  const pair = places.find((each) => each.path.length === path.length && startsWith(each.path, path));
  if (pair) return splice(text, pair.value.start, pair.value.end, inline(value));
  if ([...tables, ...places].some((each) => startsWith(each.path, path))) return set(remove(text, path), path, value);

  const parent = path.slice(0, -1);
  const [table] = tables.filter((each) => startsWith(parent, each.path)).sort((a, b) => b.path.length - a.path.length);
  if (!table) return text;
  const member = `${dotted(path.slice(table.path.length))} = ${inline(value)}`;
  if (table.kind === 'inline') return addInBraces(text, table, table.pairs, member);
  if (isRecord(value)) return appendTable(text, path, value);

  const holdsParent = table.path.length === parent.length || table.pairs.some((each) => startsWith(each.path, parent));
  if (!holdsParent) return appendTable(text, parent, { [String(path.at(-1))]: value });
  const last = table.pairs.at(-1);
  if (!last && table.kind === 'top') return member + lineEndOf(text) + text;
  const indent = last ? text.slice(startOfLine(text, last.start), last.start) : '';
  return insertLines(text, last?.end ?? table.end, [indent + member]);
}

/** At the end, where it cannot come between another table and its commented-out keys. */
function appendTable(text: string, path: string[], value: Record<string, unknown>): string {
  return appendLines(text, [`[${dotted(path)}]`, ...members(value)], ['']);
}

/** A table's parts can lie anywhere in the file, so they go one at a time. */
function remove(text: string, path: string[]): string {
  for (const table of tablesOf(text)) {
    if (table.kind === 'header' && startsWith(table.path, path)) return remove(removeTable(text, table), path);
    const index = table.pairs.findIndex((pair) => startsWith(pair.path, path));
    const pair = table.pairs[index];
    if (pair)
      return remove(table.kind === 'inline' ? removeInBraces(text, table.pairs, index) : removeLines(text, pair), path);
  }
  return text;
}

function removeTable(text: string, { start, end }: Table): string {
  const own = startOfLine(text, start);
  const above = own > 0 ? startOfLine(text, own - 1) : own;
  return removeLines(text, { start: text.slice(above, own).trim() === '' ? above : own, end });
}

/** Each table comes before those in braces within it. */
function tablesOf(text: string): Table[] {
  const { body } = syntaxTree(text);
  const topPairs = body.filter((node) => node.type === 'TOMLKeyValue');
  return [
    ...withInner('top', [], { start: 0, end: 0 }, topPairs),
    ...body.flatMap((node) =>
      node.type === 'TOMLTable' ? withInner('header', node.resolvedKey, spanOf(node), node.body) : [],
    ),
  ];
}

function withInner(kind: Table['kind'], path: Path, span: Span, nodes: AST.TOMLKeyValue[]): Table[] {
  const pathOf = ({ key }: AST.TOMLKeyValue): Path => [
    ...path,
    ...key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value)),
  ];
  const pairs = nodes.map((node) => ({ ...spanOf(node), path: pathOf(node), value: spanOf(node.value) }));
  const inner = nodes.flatMap((node) =>
    node.value.type === 'TOMLInlineTable' ? withInner('inline', pathOf(node), spanOf(node.value), node.value.body) : [],
  );
  return [{ kind, path, pairs, ...span }, ...inner];
}

function syntaxTree(text: string): AST.TOMLTopLevelTable {
  try {
    return parseTOML(text, { tomlVersion: '1.1' }).body[0];
  } catch (error) {
    if (error instanceof ParseError) throw new ConfigTextError(error.lineNumber, 'this is not valid TOML');
    throw error;
  }
}

function spanOf({ range: [start, end] }: { range: [number, number] }): Span {
  return { start, end };
}

function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, index) => path[index] === key);
}

function dotted(path: string[]): string {
  return path.map((key) => (/^[\w-]+$/.test(key) ? key : inline(key))).join('.');
}

function members(value: Record<string, unknown>): string[] {
  return Object.entries(value).map(([key, each]) => `${dotted([key])} = ${inline(each)}`);
}

/** smol-toml writes only whole documents, and never a table in braces. */
function inline(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value).replaceAll('\x7f', '\\u007f');
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (value instanceof Date) return value.toISOString();
  if (isRecord(value)) return Object.keys(value).length > 0 ? `{ ${members(value).join(', ')} }` : '{}';
  return String(value);
}
