// A config holds other servers' tokens, in values and comments of any shape. So nothing is hidden by guessing what is
// secret: a diff shows only keys, punctuation and the values of Patchbay's own entry.
import { structuredPatch } from 'diff';
import { looksSecret } from '../secrets/looks-secret.ts';
import type { Editor } from './editors/editor.ts';
import { isRecord } from './jsonc/syntax.ts';

const HIDDEN = '•••';
const CONTEXT_LINES = 3;
const LONGEST_LINE = 600;
const LEAD_IN = 60;

const COMMENT = /#.*|\/\/.*|\/\*.*?(?:\*\/|$)/;
const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"?|'[^']*'?/;
const BARE = /(?!- )[^\s,:={}[\]](?:(?!:\s|:$| = | #)[^,{}[\]])*/;
const TOKEN = new RegExp([COMMENT, QUOTED, BARE].map(({ source }) => source).join('|'), 'g');

/** The lines of a unified diff between two configs that parse. `entries` are the values that may be shown. */
export function safeDiff(before: string, after: string, editor: Editor, entries: unknown[]): string[] {
  const { hunks } = structuredPatch('', '', asLines(before), asLines(after), '', '', { context: CONTEXT_LINES });
  const keys = keysOf([editor.parse(before), editor.parse(after)]);
  const values = new Set(['true', 'false', 'null', ...entries.flatMap(valuesOf)]);
  return hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldLines && oldStart},${oldLines} +${newLines && newStart},${newLines} @@`,
    ...shortened(lines.map((line) => line.charAt(0) + masked(line.slice(1), keys, values))),
  ]);
}

function asLines(text: string): string {
  return text === '' ? '' : text.replace(/\r\n?/g, '\n').replace(/\n?$/, '\n');
}

function masked(line: string, keys: Set<string>, values: Set<string>): string {
  const isKey = (word: string): boolean => keys.has(word) && !looksSecret('', word);
  const isHeader = /^\s*\[[^,]*\]\s*(?:#.*)?$/.test(line);
  return line.replace(TOKEN, (token: string, offset: number) => {
    if (/^(?:#|\/\/)/.test(token)) return `${token.startsWith('#') ? '#' : '//'} ${HIDDEN}`;
    if (token.startsWith('/*')) return `/* ${HIDDEN} */`;
    const word = unquoted(token.trimEnd());
    const following = line.slice(offset + token.length, offset + token.length + 3);
    const standsAsKey = /^\s*[:=]/.test(following) || (isHeader && token.includes('.'));
    const dottedParts = (): string[] => token.match(/"[^"]*"|[^.]+/g)?.map(unquoted) ?? [];
    if (values.has(word) || (standsAsKey && (isKey(word) || dottedParts().every(isKey)))) return token;
    return token.startsWith('"') ? `"${HIDDEN}"` : HIDDEN;
  });
}

function unquoted(token: string): string {
  if (token.startsWith('"')) return token.replace(/^"|"$/g, '').replace(/\\(["\\])/g, '$1');
  return token.replace(/^'|'$/g, '');
}

function keysOf(root: unknown): Set<string> {
  const keys = new Set<string>();
  // A set, because YAML's aliases can lead in a circle.
  const containers = new Set([root]);
  for (const container of containers) {
    for (const [key, value] of Object.entries(container ?? {})) {
      if (isRecord(container)) keys.add(key);
      if (typeof value === 'object') containers.add(value);
    }
  }
  return keys;
}

function valuesOf(value: unknown): string[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(valuesOf) : [String(value)];
}

/** A config can be one very long line, which is then shown from just before the change. */
function shortened(lines: string[]): string[] {
  const [removed = '', added = ''] = ['-', '+'].map((sign) => lines.find((line) => line.startsWith(sign)));
  let same = 1;
  while (same < removed.length && removed[same] === added[same]) same++;
  return lines.map((line) => {
    if (line.length <= LONGEST_LINE) return line;
    const start = line === removed || line === added ? Math.max(1, same - LEAD_IN) : 1;
    const end = start + LONGEST_LINE;
    return `${line.charAt(0)}${start > 1 ? '…' : ''}${line.slice(start, end)}${end < line.length ? '…' : ''}`;
  });
}
