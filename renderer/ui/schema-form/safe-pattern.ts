const MOST_STEPS = 20_000_000;

/**
 * Whether a server's regular expression is sure to finish quickly on text of this length. A running one cannot be
 * stopped, so this errs on the side of no.
 */
export function isSafePattern(pattern: unknown, textLength: number): boolean {
  if (typeof pattern !== 'string' || /\\[1-9k]/.test(pattern)) return false;
  try {
    new RegExp(pattern, 'u');
  } catch {
    return false;
  }
  const outline = pattern.replace(/\\[pPu]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x').replaceAll('(?', '(');
  if (/\)[*+{]/.test(outline)) return false;
  const repeats = outline.match(/[*+]|,\d*\}/g)?.length ?? 0;
  const forks = outline.match(/[?|]/g)?.length ?? 0;
  const starts = outline.startsWith('^') && !outline.includes('|') ? 0 : 1;
  return (textLength + 1) ** (repeats + starts) * 2 ** forks <= MOST_STEPS;
}
