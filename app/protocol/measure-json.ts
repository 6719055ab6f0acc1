const [QUOTE, BACKSLASH, COMMA, SQUARE, CLOSE_SQUARE, CURLY, CLOSE_CURLY] = [...'"\\,[]{}'].map((sign) =>
  sign.charCodeAt(0),
);

/**
 * How deep JSON text is nested, and how many members its outermost value has, without building it.
 * Parsing comes too late to refuse: a few megabytes of brackets become gigabytes of arrays.
 */
export function measureJson(text: string): { depth: number; members: number } {
  let [level, depth, members] = [0, 0, 1];
  for (let at = 0; at < text.length; at++) {
    const sign = text.charCodeAt(at);
    if (sign === QUOTE) at = endOfString(text, at);
    else if (sign === SQUARE || sign === CURLY) depth = Math.max(depth, ++level);
    else if (sign === CLOSE_SQUARE || sign === CLOSE_CURLY) level--;
    else if (sign === COMMA && level === 1) members++;
  }
  return { depth, members };
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let escapes = 0;
    while (text.charCodeAt(end - escapes - 1) === BACKSLASH) escapes++;
    if (escapes % 2 === 0) return end;
  }
  return text.length;
}
