// jsonc-parser's own `modify` reformats neighbouring lines and edits the first of duplicate keys.
// These edits take text that passed `checkSyntax`, and leave every character outside the member as it is.
import { lineEndOf, type Span, splice } from '../editors/text.ts';
import { type Member, memberNamed, type Outline, outlineOf, rootOffset } from './outline.ts';

interface Style {
  lineEnd: string;
  indentStep: string;
}

/** Sets the value at `path`, creating the objects on the way where they are missing or null. */
export function setValue(text: string, path: string[], value: unknown): string {
  const style = styleOf(text);
  const key = path.at(-1);
  if (key === undefined) return setEmptyRoot(text, render(value, '', style), style);

  const parentPath = path.slice(0, -1);
  const parent = outlineOf(text, parentPath);
  if (!parent) return setValue(text, parentPath, { [key]: value });

  const member = memberNamed(parent, key);
  if (!member) return append(text, parent, key, value, style);
  return splice(text, member.valueStart, member.end, render(value, indentBefore(text, member.start), style));
}

/** Removes the member at `path`, with any duplicates that would take its place. */
export function removeValue(text: string, path: string[]): string {
  let result = text;
  for (;;) {
    const parent = outlineOf(result, path.slice(0, -1));
    const member = memberNamed(parent, path.at(-1));
    if (!parent || !member) return result;
    result = removeMember(result, parent, member);
  }
}

function setEmptyRoot(text: string, rendered: string, { lineEnd }: Style): string {
  const start = rootOffset(text);
  if (start < text.length) return splice(text, start, start + 'null'.length, rendered);
  if (text.trim() === '') return rendered + lineEnd;
  return text + (/[\r\n]$/.test(text) ? '' : lineEnd) + rendered + lineEnd;
}

function append(text: string, parent: Outline, key: string, value: unknown, style: Style): string {
  const last = parent.members.at(-1);
  const gapStart = last?.end ?? parent.open + 1;
  const tokens = tokensBetween(text, gapStart, parent.close);
  const hasTrailingComma = tokens.some(({ start }) => text[start] === ',');
  const afterTokens = tokens.at(-1)?.end ?? gapStart;
  const toLineEnd = text.slice(afterTokens, parent.close).search(/[\r\n]/);

  const outerIndent = indentOfLine(text, parent.open);
  const indent = (last && indentBefore(text, last.start)) ?? outerIndent + style.indentStep;
  const name = JSON.stringify(key);
  const onOwnLine = `${style.lineEnd}${indent}${name}: ${render(value, indent, style)}`;
  const comma = hasTrailingComma ? ',' : '';

  let result: string;
  if (toLineEnd >= 0) {
    result = insert(text, afterTokens + toLineEnd, onOwnLine + comma);
  } else if (!last && (/[\r\n]/.test(text.trim()) || parent.open === rootOffset(text))) {
    result = splice(text, afterTokens, parent.close, onOwnLine + style.lineEnd + outerIndent);
  } else {
    const space = last && text[last.valueStart - 1] === ' ' ? ' ' : '';
    result = insert(text, afterTokens, `${space}${name}:${space}${JSON.stringify(value)}${comma}`);
  }
  return last && !hasTrailingComma ? insert(result, last.end, ',') : result;
}

function removeMember(text: string, parent: Outline, member: Member): string {
  const index = parent.members.indexOf(member);
  const previous = parent.members[index - 1];
  const next = parent.members[index + 1];
  const ownComma = commaBetween(text, member.end, next?.start ?? parent.close);

  let result = ownComma === undefined ? text : splice(text, ownComma, ownComma + 1, '');
  const { start, end } = withItsSpace(result, member);
  result = splice(result, start, end, '');

  const danglingComma = ownComma === undefined && previous ? commaBetween(text, previous.end, member.start) : undefined;
  if (danglingComma !== undefined) return splice(result, danglingComma, danglingComma + 1, '');

  const close = parent.close - (text.length - result.length);
  return result.slice(parent.open + 1, close).trim() === '' ? splice(result, parent.open + 1, close, '') : result;
}

/** The member with the white space that came with it: its whole line, if nothing else stands there. */
function withItsSpace(text: string, member: Member): Span {
  const start = skipBlanks(text, member.start - 1, -1) + 1;
  const end = skipBlanks(text, member.end, 1);
  if (!isLineEnd(text[start - 1])) return { start, end: member.end };
  if (!isLineEnd(text[end])) return { start: member.start, end };
  return { start: start - (text.startsWith('\r\n', start - 2) ? 2 : 1), end };
}

/** The comments and the comma in a gap between members. */
function tokensBetween(text: string, from: number, to: number): Span[] {
  const matches = text.slice(from, to).matchAll(/\/\/[^\r\n]*|\/\*.*?\*\/|,/gs);
  return Array.from(matches, (match) => ({ start: from + match.index, end: from + match.index + match[0].length }));
}

function commaBetween(text: string, from: number, to: number): number | undefined {
  return tokensBetween(text, from, to).find(({ start }) => text[start] === ',')?.start;
}

function styleOf(text: string): Style {
  return {
    lineEnd: lineEndOf(text),
    indentStep: /[\r\n]([ \t]+)"/.exec(text)?.[1] ?? '  ',
  };
}

/** On one line when there is no `indent`. */
function render(value: unknown, indent: string | undefined, { lineEnd, indentStep }: Style): string {
  if (indent === undefined) return JSON.stringify(value);
  return JSON.stringify(value, null, indentStep).replaceAll('\n', lineEnd + indent);
}

/** Undefined when something else stands before `offset` on its line. */
function indentBefore(text: string, offset: number): string | undefined {
  const before = skipBlanks(text, offset - 1, -1);
  return isLineEnd(text[before]) ? text.slice(before + 1, offset) : undefined;
}

function indentOfLine(text: string, offset: number): string {
  const start = Math.max(text.lastIndexOf('\n', offset), text.lastIndexOf('\r', offset)) + 1;
  return text.slice(start, skipBlanks(text, start, 1));
}

function skipBlanks(text: string, from: number, step: 1 | -1): number {
  let offset = from;
  while (text[offset] === ' ' || text[offset] === '\t') offset += step;
  return offset;
}

function isLineEnd(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

function insert(text: string, offset: number, content: string): string {
  return splice(text, offset, offset, content);
}
