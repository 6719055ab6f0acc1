import { LIMITS } from '../limits.ts';

const OPERATORS = String.raw`>=|<=|==|!=|>|<|=|\bcontains\b`;
const VALUE = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'|[^\s"'<>=!()]+`;
const COMPARISON = new RegExp(String.raw`\s*([\w.-]+)\s*(${OPERATORS})\s*(${VALUE})(?=[\s)]|$)`, 'iy');
const SIGNS = { and: /\s*and\b/iy, or: /\s*or\b/iy, not: /\s*not\b/iy, open: /\s*\(/y, close: /\s*\)/y, end: /\s*$/y };

export interface Comparison {
  type: 'comparison';
  name: string;
  operator: string;
  value: string | number | boolean;
}

export type Condition = Comparison | { type: 'and' | 'or'; parts: Condition[] } | { type: 'not'; part: Condition };

/**
 * Reads comparisons with NOT, AND and OR, which bind in that order, and brackets.
 * Throws an error that says what is wrong, and shows `example` where that helps.
 */
export function readCondition(text: string, example: string): Condition {
  if (text.length > LIMITS.conditionLength) throw new Error('a condition is limited to 1,000 characters');
  let at = 0;
  const rest = (): string => text.slice(at, at + 40).trim();

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  }

  function series(type: 'and' | 'or', readPart: () => Condition): Condition {
    const first = readPart();
    const parts = [first];
    while (take(SIGNS[type])) parts.push(readPart());
    return parts.length > 1 ? { type, parts } : first;
  }

  function upTo(closing: 'close' | 'end'): Condition {
    const condition = series('or', () => series('and', term));
    if (take(SIGNS[closing])) return condition;
    if (take(SIGNS.end)) throw new Error('a bracket is not closed');
    if (take(SIGNS.close)) throw new Error('a bracket is closed that was not opened');
    throw new Error(`AND or OR is missing before "${rest()}"`);
  }

  function term(): Condition {
    const [, name, operator = '', written = ''] = take(COMPARISON) ?? [];
    if (name) return comparison(name, operator.toLowerCase(), written);
    if (take(SIGNS.not)) return { type: 'not', part: term() };
    if (take(SIGNS.open)) return upTo('close');
    throw new Error(
      `${rest() ? `"${rest()}" is not a comparison` : 'a comparison is missing'}; write it like: ${example}`,
    );
  }

  return upTo('end');
}

/** Undefined where the answer depends on a comparison that `compare` cannot decide. NOT leaves that undecided too. */
export function decide(
  condition: Condition,
  compare: (comparison: Comparison) => boolean | undefined,
): boolean | undefined {
  if (condition.type === 'comparison') return compare(condition);
  if (condition.type === 'not') {
    const inner = decide(condition.part, compare);
    return inner === undefined ? undefined : !inner;
  }
  const answers = condition.parts.map((part) => decide(part, compare));
  const settling = condition.type === 'or';
  if (answers.includes(settling)) return settling;
  return answers.includes(undefined) ? undefined : !settling;
}

export function comparisonsIn(condition: Condition): Comparison[] {
  if (condition.type === 'comparison') return [condition];
  return condition.type === 'not' ? comparisonsIn(condition.part) : condition.parts.flatMap(comparisonsIn);
}

export function compareNumbers(actual: number, operator: string, wanted: number): boolean {
  if (operator === '!=') return actual !== wanted;
  return operator.includes(actual === wanted ? '=' : actual > wanted ? '>' : '<');
}

export function numberIn(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(value)
    ? Number(value)
    : undefined;
}

function comparison(name: string, operator: string, written: string): Comparison {
  const value = readValue(written);
  if (/[<>]/.test(operator) && typeof value !== 'number') throw new Error(`${operator} needs a number, not ${written}`);
  return { type: 'comparison', name, operator, value };
}

function readValue(written: string): Comparison['value'] {
  if (written.startsWith("'")) return written.slice(1, -1);
  if (written.startsWith('"')) return written.slice(1, -1).replace(/\\(["\\])/g, '$1');
  if (written === 'true' || written === 'false') return written === 'true';
  return numberIn(written) ?? written;
}
