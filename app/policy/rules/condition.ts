import { asText } from '../../../servers/kit/as-text.ts';
import {
  type Comparison,
  type Condition,
  compareNumbers,
  decide,
  numberIn,
  readCondition,
} from '../../conditions/condition.ts';

/** Reads a condition on a call's arguments. Throws an error that says what is wrong. */
export function parseCondition(text: string): Condition {
  return readCondition(text, 'speed > 7 and mode == "auto"');
}

/**
 * A comparison with an argument that is missing is false. One with an argument of the wrong kind gives `inDoubt`,
 * so that a caller cannot slip past a rule by sending a list where a number belongs.
 */
export function holds(condition: Condition, given: unknown, inDoubt: boolean): boolean {
  return decide(condition, (comparison) => compare(comparison, given)) ?? inDoubt;
}

export function valueAt(given: unknown, path: string[]): unknown {
  const step = (parent: unknown, key: string): unknown =>
    typeof parent === 'object' && parent && Object.hasOwn(parent, key) ? Reflect.get(parent, key) : undefined;
  return path.reduce(step, given);
}

export function compare({ name, operator, value }: Comparison, given: unknown): boolean | undefined {
  const actual = valueAt(given, name.split('.'));
  if (actual === undefined || actual === null) return operator === '!=';
  const lowered = (each: unknown): string => asText(each).toLowerCase();
  if (operator === 'contains') return [actual].flat().some((item) => lowered(item).includes(lowered(value)));
  if (typeof actual === 'object') return undefined;
  if (typeof value === 'boolean' && !['true', 'false'].includes(lowered(actual))) return undefined;
  if (typeof value !== 'number') return (lowered(actual) === lowered(value)) === (operator !== '!=');
  const number = numberIn(actual);
  return number === undefined ? undefined : compareNumbers(number, operator, value);
}
