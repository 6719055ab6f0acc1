/** Its message gives the line and the cause. It never quotes the text, which may hold tokens. */
export class ConfigTextError extends Error {
  constructor(line: number | undefined, cause: string) {
    super(line === undefined ? `${cause}.` : `line ${line}: ${cause}.`);
    this.name = 'ConfigTextError';
  }
}

export interface Span {
  start: number;
  end: number;
}

export function lineNumber(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

/** A fault on `line`. Parsers cannot name what pasting from a web page leaves behind, so that comes before `cause`. */
export function faultOnLine(text: string, line: number, cause: string): ConfigTextError {
  const source = text.split('\n')[line - 1] ?? '';
  if (source.startsWith('```')) return new ConfigTextError(line, 'a Markdown code fence (```) is not part of a config');
  const isInvisible = /[\u00a0\u200b]/.test(source);
  return new ConfigTextError(
    line,
    isInvisible ? `${cause} (the line has an invisible character, such as a no-break space)` : cause,
  );
}

/** The TOML and YAML parsers would take such a file for one line, and perhaps for one comment. */
export function checkLineEnds(text: string): void {
  const offset = text.search(/\r(?!\n)/);
  if (offset >= 0) throw new ConfigTextError(lineNumber(text, offset), 'the line ends in CR alone, not in LF or CRLF');
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

export function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The offset of the line end that follows `offset`, or the length of the text. */
export function endOfLine(text: string, offset: number): number {
  const found = text.indexOf('\n', offset);
  if (found < 0) return text.length;
  return found > offset && text[found - 1] === '\r' ? found - 1 : found;
}

export function splice(text: string, start: number, end: number, content: string): string {
  return text.slice(0, start) + content + text.slice(end);
}

/** Adds lines below the last one that is not blank, after `gap`. The text ends as it did before. */
export function appendLines(text: string, lines: string[], gap: string[] = []): string {
  const lineEnd = lineEndOf(text);
  if (text.trim() === '') return [...lines, text].join(lineEnd);
  return insertLines(text, text.trimEnd().length, [...gap, ...lines]);
}

/** Adds lines below the one that `offset` is on. */
export function insertLines(text: string, offset: number, lines: string[]): string {
  const end = endOfLine(text, offset);
  return splice(text, end, end, ['', ...lines].join(lineEndOf(text)));
}

/** Removes the whole lines that `span` touches. */
export function removeLines(text: string, span: Span): string {
  const start = startOfLine(text, span.start);
  const end = endOfLine(text, span.end);
  if (start === 0) return text.slice(end).replace(/^\r?\n/, '');
  return splice(text, start - (text[start - 2] === '\r' ? 2 : 1), end, '');
}

/** Adds a member to a map in braces, which spans `map`. */
export function addInBraces(text: string, map: Span, members: Span[], member: string): string {
  const last = members.at(-1);
  if (last) return splice(text, last.end, last.end, `, ${member}`);
  return splice(text, map.start + 1, map.start + 1, member);
}

/** Removes a member of a map in braces, with one comma. Comments between members stay. */
export function removeInBraces(text: string, members: Span[], index: number): string {
  const [previous, member] = [members[index - 1], members[index]];
  if (!member) return text;
  const commaAfter = ({ end }: Span): number | undefined => {
    const gap = /^(?:\s|#[^\n]*\n)*,/.exec(text.slice(end));
    return gap ? end + gap[0].length - 1 : undefined;
  };
  const comma = commaAfter(previous ?? member);
  if (comma === undefined) return splice(text, member.start, member.end, '');
  if (!previous)
    return splice(splice(text, comma, comma + (text[comma + 1] === ' ' ? 2 : 1), ''), member.start, member.end, '');
  const between = text.slice(comma + 1, member.start);
  return splice(text, comma, member.end, between.trim() === '' ? '' : between);
}
