const WORD = /(?:[^\s'"\\]|\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?)+/gs;
const PIECE = /\\(.?)|'([^']*)('?)|"((?:[^"\\]|\\.?)*)("?)/gs;

export interface Word {
  /** As typed. */
  raw: string;
  value: string;
  /** The quotation mark that it leaves open. */
  open?: "'" | '"';
}

/** Splits a line as a POSIX shell does, but expands nothing, and takes a line that is still being typed. */
export function splitWords(line: string): Word[] {
  return [...line.matchAll(WORD)].map(([raw]) => {
    let open: Word['open'];
    const value = raw.replace(PIECE, (_piece, escaped, single, singleEnd, double, doubleEnd) => {
      if (singleEnd === '') open = "'";
      if (doubleEnd === '') open = '"';
      return escaped ?? single ?? double.replace(/\\(["\\$`])/g, '$1');
    });
    return { raw, value, open };
  });
}

/** The words that are finished, and the one at the end of the line, which may be empty. */
export function splitAtCursor(line: string): { before: string[]; current: Word } {
  const words = splitWords(line);
  const isBetweenWords = splitWords(`${line}x`).length > words.length;
  const current = (isBetweenWords ? undefined : words.pop()) ?? { raw: '', value: '' };
  return { before: words.map(({ value }) => value), current };
}

/** A value as it must be typed, after the quotation mark that is open. Undefined where that cannot be done safely. */
export function typedAs(value: string, open: Word['open']): string | undefined {
  if (open) return (open === "'" ? /'/ : /["\\$`!]/).test(value) ? undefined : value;
  return value.replace(/[^\p{L}\p{M}\p{N}_@%+=:,./-]/gu, '\\$&');
}
