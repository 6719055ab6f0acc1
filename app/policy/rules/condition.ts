import { LIMITS } from '../../limits.ts';

const OPERATORS = String.raw`>=|<=|==|!=|>|<|=|\bcontains\b`;
const VALUE = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'|[^\s"'<>=!]+`;
const COMPARISON = new RegExp(
  String.raw`\s*([\w.-]+)\s*(${OPERATORS})\s*(${VALUE})(?:\s+(and|or)\s+(?=\S)|\s*$)`,
  'iy',
);
const EXAMPLE = 'write it like: speed > 7 and mode == "auto"';

interface Comparison {
  path: string[];
  operator: string;
  value: string | number | boolean;
}

/** Any one of the groups, and all comparisons in it. */
export type Condition = Comparison[][];

/** Reads comparisons joined by `and` and `or`, where `and` binds closer. Throws an error that says what is wrong. */
export function parseCondition(text: string): Condition {
  if (text.length > LIMITS.conditionLength) throw new Error('a condition is limited to 1,000 characters');
  const groups: Condition = [[]];
  for (let at = 0; at < text.length || at === 0; at = COMPARISON.lastIndex) {
    COMPARISON.lastIndex = at;
    const [, name, operator = '', written = '', joiner] = COMPARISON.exec(text) ?? [];
    if (!name) throw new Error(`"${text.slice(at, at + 40).trim()}" is not a comparison; ${EXAMPLE}`);
    const value = readValue(written);
    if (/[<>]/.test(operator) && typeof value !== 'number')
      throw new Error(`${operator} needs a number, not ${written}`);
    groups.at(-1)?.push({ path: name.split('.'), operator: operator.toLowerCase(), value });
    if (joiner?.toLowerCase() === 'or') groups.push([]);
  }
  return groups;
}

/**
 * A comparison with an argument that is missing is false. One with an argument of the wrong kind gives `inDoubt`,
 * so that a caller cannot slip past a rule by sending a list where a number belongs.
 */
export function holds(condition: Condition, given: unknown, inDoubt: boolean): boolean {
  return condition.some((group) => group.every((comparison) => compare(comparison, given) ?? inDoubt));
}

function readValue(written: string): Comparison['value'] {
  if (written.startsWith("'")) return written.slice(1, -1);
  if (written.startsWith('"')) return written.slice(1, -1).replace(/\\(["\\])/g, '$1');
  if (written === 'true' || written === 'false') return written === 'true';
  return numberIn(written) ?? written;
}

function numberIn(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(value)
    ? Number(value)
    : undefined;
}

function compare({ path, operator, value }: Comparison, given: unknown): boolean | undefined {
  const step = (parent: unknown, key: string): unknown =>
    typeof parent === 'object' && parent && Object.hasOwn(parent, key) ? Reflect.get(parent, key) : undefined;
  const actual = path.reduce(step, given);
  if (actual === undefined || actual === null) return operator === '!=';
  const lowered = (each: unknown): string =>
    (typeof each === 'object' ? JSON.stringify(each) : String(each)).toLowerCase();
  if (operator === 'contains') return [actual].flat().some((item) => lowered(item).includes(lowered(value)));
  if (typeof actual === 'object') return undefined;
  if (typeof value === 'boolean' && !['true', 'false'].includes(lowered(actual))) return undefined;
  if (typeof value !== 'number') return (lowered(actual) === lowered(value)) === (operator !== '!=');
  const number = numberIn(actual);
  if (number === undefined) return undefined;
  const isEqual = number === value;
  if (operator === '!=') return !isEqual;
  return (
    (operator.includes('=') && isEqual) ||
    (operator.includes('>') && number > value) ||
    (operator.includes('<') && number < value)
  );
}
