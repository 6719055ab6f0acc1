import { styleText } from 'node:util';
import { isObject, type JsonObject } from '../../protocol/messages.ts';
import { oneLine, printable } from '../output.ts';
import { grid, indented, padded, widest } from './layout.ts';

const WIDEST_ALIGNED_KEY = 28;
const BRANCH_WIDTH = 3;

/** A list of flat records becomes a table where that fits, and all else a tree. Nothing is cut. */
export function dataLines(value: unknown, width: number): string[] {
  const text = inline(value);
  if (text !== undefined) return text.split('\n');
  return tableOf(value, width) ?? branchesOf(value as object, width).flat();
}

/** The lines of each entry. */
function branchesOf(value: object, width: number): string[][] {
  const entries = Object.entries(value).map(([key, child]) => ({ key: oneLine(key), child, text: inline(child) }));
  const keyWidth = Math.min(
    widest(entries.flatMap(({ key, text }) => (text === undefined ? [] : key))),
    WIDEST_ALIGNED_KEY,
  );
  return entries.map(({ key, child, text }) => {
    const label = styleText('cyan', key);
    if (text !== undefined) return indented(text.split('\n'), `${padded(label, keyWidth)}  `);
    const rows = tableOf(child, width - BRANCH_WIDTH);
    if (rows) return [label, ...indented(rows, ' '.repeat(BRANCH_WIDTH))];
    const branches = branchesOf(child, width - BRANCH_WIDTH).flatMap((lines, index, all) =>
      index === all.length - 1 ? indented(lines, dim('└─ ')) : indented(lines, dim('├─ '), dim('│  ')),
    );
    return [label, ...branches];
  });
}

function tableOf(value: unknown, width: number): string[] | undefined {
  if (!Array.isArray(value) || !value.every(isObject)) return undefined;
  const columns = [...new Set(value.flatMap(Object.keys))];
  if (columns.length === 0 || columns.length > width) return undefined;
  const cell = (row: JsonObject, column: string): string | undefined =>
    Object.hasOwn(row, column) ? inline(row[column]) : '';
  const rows = value.map((row) => columns.map((column) => cell(row, column)));
  const isFlat = (row: (string | undefined)[]): row is string[] =>
    row.every((text) => text !== undefined && !/[\n\t]/.test(text));
  return rows.every(isFlat) ? grid([columns.map(oneLine), ...rows], width) : undefined;
}

/** Undefined for a value that needs lines of its own. */
function inline(value: unknown): string | undefined {
  if (typeof value === 'string') return value ? printable(value) : dim('""');
  if (typeof value !== 'object') return String(value);
  if (value === null || Object.keys(value).length === 0) return dim(JSON.stringify(value));
  const isWord = (item: unknown): boolean =>
    typeof item === 'string' ? /^[^,\n]{1,30}$/.test(item) : typeof item !== 'object';
  return Array.isArray(value) && value.every(isWord) ? printable(value.join(', ')) : undefined;
}

function dim(text: string): string {
  return styleText('dim', text);
}
