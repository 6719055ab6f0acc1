import { createScanner, getNodeValue, parseTree, visit } from 'jsonc-parser';
import { JsoncError, TOLERANT } from './syntax.ts';

/** A key and its value, as offsets into the text. */
export interface Member {
  key: string;
  start: number;
  valueStart: number;
  end: number;
}

/** One level of an object: `open` and `close` are the offsets of its braces. */
export interface Outline {
  open: number;
  close: number;
  members: Member[];
}

/** The offset of the first token: the length of the text when there is none. */
export function rootOffset(text: string): number {
  const scanner = createScanner(text, true);
  scanner.scan();
  return scanner.getTokenOffset();
}

/** The object at `open`, or undefined for null and for no value. Builds no tree, as a config can be very large. */
function outlineAt(text: string, open: number, label: string, end = text.length): Outline | undefined {
  if (open === text.length || text.startsWith('null', open)) return undefined;
  if (text[open] !== '{') throw new JsoncError(text, open, `${label} must be an object in { }`);

  const outline: Outline = { open, close: open, members: [] };
  let depth = 0;
  let key = '';
  let start = 0;
  let valueStart = 0;
  const enter = (offset: number): void => {
    if (depth++ === 1) valueStart = open + offset;
  };
  const leave = (offset: number, length: number): void => {
    if (--depth === 1) outline.members.push({ key, start, valueStart, end: open + offset + length });
    else if (depth === 0) outline.close = open + offset;
  };
  visit(
    text.slice(open, end),
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(name, offset) {
        if (depth === 1) [key, start] = [name, open + offset];
      },
      onLiteralValue(_, offset, length) {
        enter(offset);
        leave(offset, length);
      },
    },
    TOLERANT,
  );
  return outline;
}

/** Of duplicate keys the last one counts, as it does for JSON.parse. */
export function memberNamed(outline: Outline | undefined, key: string | undefined): Member | undefined {
  return outline?.members.findLast((member) => member.key === key);
}

/** The object that `path` leads to, if any. Throws where the way holds another kind of value. */
export function outlineOf(text: string, path: string[]): Outline | undefined {
  let outline = outlineAt(text, rootOffset(text), 'the top level');
  for (const key of path) {
    const member = memberNamed(outline, key);
    outline = member && outlineAt(text, member.valueStart, `"${key}"`, member.end);
  }
  return outline;
}

export function readValue(text: string, path: string[]): unknown {
  const member = memberNamed(outlineOf(text, path.slice(0, -1)), path.at(-1));
  const node = member && parseTree(text.slice(member.valueStart, member.end), [], TOLERANT);
  return node && getNodeValue(node);
}
