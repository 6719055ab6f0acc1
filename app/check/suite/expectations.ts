import { z } from 'zod';
import { comparisonsIn, decide } from '../../conditions/condition.ts';
import { messageOf } from '../../errors.ts';
import { compare, parseCondition, valueAt } from '../../policy/rules/condition.ts';
import { isObject, objectOf, type Result } from '../../protocol/messages.ts';

const SHOWN_LENGTH = 400;

const condition = z.string().superRefine((text, context) => {
  try {
    parseCondition(text);
  } catch (error) {
    context.addIssue(messageOf(error));
  }
});

/** A file may give one entry without the brackets of a list. */
function oneOrMore(entry: z.ZodType<string, string>): z.ZodType<string[], string | string[]> {
  return z.preprocess((given: string | string[]) => [given].flat(), z.array(entry));
}

/** Strict, because a misspelt expectation that was ignored would always pass. With none, the call must succeed. */
export const expectations = z.strictObject({
  /** The tool must report a failure. */
  error: z.boolean().optional(),
  /** Pieces of the result's text. */
  contains: oneOrMore(z.string().min(1)).optional(),
  /** Conditions on its data, written as in rules. */
  that: oneOrMore(condition).optional(),
  /** Its data, which may have more fields than these. */
  data: z.json().optional(),
});
export type Expectations = z.output<typeof expectations>;

/** One sentence for each expectation that the result does not meet. */
export function unmet({ error = false, contains = [], that = [], data }: Expectations, result: Result): string[] {
  const text = textOf(result);
  if (error !== (result.isError === true))
    return [error ? `It should fail, but gave: ${shown(text)}.` : `It failed: ${cut(text)}`];
  const actual = result.structuredContent ?? jsonIn(text);
  const missingText = contains
    .filter((piece) => !text.normalize().includes(piece.normalize()))
    .map((piece) => `Its text should contain ${shown(piece)}, but is ${shown(text)}.`);
  if (actual === undefined && (that.length > 0 || data !== undefined))
    return [...missingText, `It should have data, as structuredContent or as JSON, but has the text ${shown(text)}.`];
  return [
    ...missingText,
    ...that.flatMap((written) => brokenCondition(written, actual)),
    ...(data === undefined ? [] : differences(data, actual, [])),
  ];
}

function brokenCondition(written: string, actual: unknown): string[] {
  const parsed = parseCondition(written);
  const valueNamed = (name: string): unknown => valueAt(actual, name.split('.'));
  // In a rule, what is missing differs from everything. Here that would let a misspelt field pass.
  const isMet = decide(parsed, (each) => (valueNamed(each.name) === undefined ? undefined : compare(each, actual)));
  if (isMet) return [];
  const values = comparisonsIn(parsed).map(({ name }) => `${name} is ${shown(valueNamed(name))}`);
  return [`It should hold that ${written}, but ${[...new Set(values)].join(' and ')}.`];
}

function differences(wanted: unknown, actual: unknown, path: string[]): string[] {
  const areLists = Array.isArray(wanted) && Array.isArray(actual) && wanted.length === actual.length;
  if (areLists || (isObject(wanted) && isObject(actual))) {
    return Object.entries(wanted as object).flatMap(([key, value]) =>
      differences(value, valueAt(actual, [key]), [...path, key]),
    );
  }
  return normal(wanted) === normal(actual)
    ? []
    : [`${path.join('.') || 'Its data'} should be ${shown(wanted)}, but is ${shown(actual)}.`];
}

/** An accent can be spelled in two ways that look the same. */
function normal(value: unknown): unknown {
  return typeof value === 'string' ? value.normalize() : value;
}

function textOf({ content }: Result): string {
  return [content]
    .flat()
    .map(objectOf)
    .map((block) => block.text ?? objectOf(block.resource).text)
    .filter((text) => typeof text === 'string')
    .join('\n');
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function shown(value: unknown): string {
  return value === undefined ? 'missing' : cut(JSON.stringify(value));
}

function cut(text: string): string {
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}
