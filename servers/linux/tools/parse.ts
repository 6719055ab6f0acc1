export function linesOf(text: string): string[] {
  return text.split('\n').filter((line) => line.trim());
}

/** Lines such as `Key: value`, split at the first separator. */
export function pairsOf(text: string, separator: ':' | '='): Record<string, string> {
  const pairs = linesOf(text).flatMap((line) => {
    const at = line.indexOf(separator);
    return at > 0 ? [[line.slice(0, at).trim(), line.slice(at + 1).trim()]] : [];
  });
  return Object.fromEntries(pairs);
}

/** A line's first `count` words, and then all the rest. */
export function columnsOf(line: string, count: number): string[] {
  return new RegExp(`^\\s*${'(\\S*)\\s*'.repeat(count)}(.*)$`, 's').exec(line)?.slice(1) ?? [];
}

/** The number that a text starts with, or null. */
export function numberIn(text: unknown): number | null {
  const number = Number.parseFloat(String(text));
  return Number.isFinite(number) ? number : null;
}

export function kibToBytes(text: string | undefined): number | null {
  const kib = numberIn(text);
  return kib === null ? null : kib * 1024;
}

export function percent(part: number, whole: number): number | null {
  return whole > 0 ? Math.round((1000 * part) / whole) / 10 : null;
}

export function isoTime(epochSeconds: number): string {
  return new Date(epochSeconds * 1000).toISOString();
}
