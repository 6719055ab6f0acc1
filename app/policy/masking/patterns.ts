import { TOKEN_SHAPES } from '../../secrets/looks-secret.ts';

/** Replaces each find in a text with what `hide` makes of it. */
export type Finder = (text: string, hide: (found: string) => string) => string;

// Each starts only where a run of its characters starts, which keeps the search linear.
const EMAIL = /(?<![\p{L}\p{N}_.%+-])[\p{L}\p{N}_.%+-]+@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+/gu;
const DIGIT_GROUPS = /(?<!\d)\d+(?:[ -]\d+){0,200}/g;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY-----|$)/g;
const TOKEN = new RegExp(`(?:${TOKEN_SHAPES.map(({ source }) => source).join('|')})(?:[\\w~+/=-]|\\.(?=\\w))*`, 'g');
const REPEATED_REPEAT = /\((?:[^()\\]|\\.)*(?:[+*]|,\})\??\)(?:[+*]|\{\d*,\})/;

const BUILT_IN: Record<string, Finder> = {
  email: (text, hide) => (text.includes('@') ? text.replace(EMAIL, hide) : text),
  card: (text, hide) => text.replace(DIGIT_GROUPS, (run) => (run.length < 13 ? run : hideCards(run, hide))),
  token: (text, hide) => text.replace(PRIVATE_KEY, hide).replace(TOKEN, hide),
};

/** Each pattern is `email`, `card`, `token` or a `/regular expression/`. Throws an error that says what is wrong. */
export function findersFor(patterns: string[]): Finder[] {
  return patterns.map((pattern) => {
    if (Object.hasOwn(BUILT_IN, pattern)) return BUILT_IN[pattern] as Finder;
    const [, source, flags] = /^\/(.+)\/([imsu]*)$/s.exec(pattern) ?? [];
    if (!source) throw new Error(`a pattern is email, card, token or a /regular expression/, not "${pattern}"`);
    const expression = new RegExp(source, `${flags}g`);
    if (''.search(expression) === 0) throw new Error(`${pattern} matches empty text`);
    if (REPEATED_REPEAT.test(source)) throw new Error(`${pattern} repeats a repetition, which could hang the hub`);
    return (text, hide) => text.replace(expression, hide);
  });
}

/** A card number may stand next to other numbers, so every stretch of whole groups is tried. */
function hideCards(run: string, hide: (found: string) => string): string {
  const groups = [...run.matchAll(/\d+/g)];
  const spans: [number, number][] = [];
  for (const [first, { index: start }] of groups.entries()) {
    let digits = '';
    for (const { 0: group, index } of groups.slice(first, first + 19)) {
      digits += group;
      if (digits.length > 19) break;
      if (digits.length < 13 || !/^[2-6]/.test(digits) || !passesLuhn(digits)) continue;
      const last = spans.at(-1);
      if (last && start < last[1]) last[1] = Math.max(last[1], index + group.length);
      else spans.push([start, index + group.length]);
    }
  }
  return spans.reduceRight(
    (text, [start, end]) => text.slice(0, start) + hide(text.slice(start, end)) + text.slice(end),
    run,
  );
}

function passesLuhn(digits: string): boolean {
  const weighted = [...digits].reverse().map((digit, index) => Number(digit) * (1 + (index % 2)));
  return weighted.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}
