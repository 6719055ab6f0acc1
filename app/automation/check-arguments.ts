import { runInNewContext } from 'node:vm';
import type { OutputUnit } from '@cfworker/json-schema';
import { UserError } from '../errors.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';

const LONGEST_CHECK_MS = 500;
const MOST_CHOICES = 40;
const TYPES = new Map(
  Object.entries({
    string: 'text',
    number: 'a number',
    integer: 'a whole number',
    boolean: 'true or false',
    array: 'a list',
    object: 'an object',
  }),
);

/** Refuses arguments that do not fit a tool's schema. The message says what fits, and never repeats a value. */
export async function checkArguments(tool: string, schema: JsonObject, given: JsonObject): Promise<void> {
  const findings = await findingsOf(schema, given);
  if (findings.length === 0) return;
  const properties = objectOf(schema.properties);
  const refusal = (problem: string, name?: string): UserError => {
    const wanted = name !== undefined && Object.hasOwn(properties, name) && describe(objectOf(properties[name]));
    const nextStep = wanted ? `Give ${wanted}.` : `Its arguments are: ${listed(Object.keys(properties)) || 'none'}.`;
    return new UserError('INVALID_ARGUMENTS', `${tool} ${problem}.`, nextStep);
  };

  const [name] = findings.flatMap(({ instanceLocation }) => keysOf(instanceLocation));
  if (name !== undefined && !Object.hasOwn(properties, name) && schema.additionalProperties === false)
    throw refusal(`has no argument "${name.slice(0, 100)}"`);
  const missing = [schema.required ?? []].flat().find((key) => !Object.hasOwn(given, String(key)));
  if (missing) throw refusal(`needs the argument ${missing}`, String(missing));
  if (name === undefined) throw refusal('would refuse these arguments together');

  const own = findings.filter(({ instanceLocation }) => keysOf(instanceLocation)[0] === name);
  const deepest =
    own.map(({ instanceLocation }) => keysOf(instanceLocation)).sort((a, b) => b.length - a.length)[0] ?? [];
  const inner = deepest.reduce((parent, key) => objectOf(objectOf(parent.properties)[key] ?? parent.items), schema);
  const wanted = describe(inner);
  const problem = `would refuse that ${deepest.join('.').slice(0, 100)}`;
  throw wanted ? new UserError('INVALID_ARGUMENTS', `${tool} ${problem}.`, `Give ${wanted}.`) : refusal(problem);
}

/** A server's schema can be broken, or hold a pattern that never finishes. The server is then left to judge. */
async function findingsOf(schema: JsonObject, given: JsonObject): Promise<OutputUnit[]> {
  const { Validator } = await import('@cfworker/json-schema');
  // The validator would take an inherited `constructor` for an argument that was given.
  const bare = Object.assign(Object.create(null), given);
  const validate = (): OutputUnit[] =>
    new Validator(JSON.parse(JSON.stringify(schema)), '2020-12').validate(bare).errors;
  try {
    // Nothing but this time-out can interrupt a regular expression.
    return runInNewContext('validate()', { validate }, { timeout: LONGEST_CHECK_MS });
  } catch {
    return [];
  }
}

function keysOf(location: string): string[] {
  return location
    .split('/')
    .slice(1)
    .map((key) => decodeURI(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The values that a schema takes, in words. Empty if it says too little. */
function describe(schema: JsonObject): string {
  if ('const' in schema) return JSON.stringify(schema.const);
  if (Array.isArray(schema.enum)) return `one of: ${listed(schema.enum.map((choice) => JSON.stringify(choice)))}`;
  const choices = schema.anyOf ?? schema.oneOf;
  if (Array.isArray(choices))
    return listed(choices.map((choice) => describe(objectOf(choice))).filter(Boolean), ' or ');
  const types = [schema.type ?? []].flat().map((type) => TYPES.get(String(type)) ?? String(type));
  const { exclusiveMinimum: above, exclusiveMaximum: below, format, pattern, required } = schema;
  const limits = [
    range(schema.minimum, schema.maximum, ''),
    range(schema.minLength, schema.maxLength, ' characters'),
    range(schema.minItems, schema.maxItems, ' items'),
    typeof above === 'number' && `above ${above}`,
    typeof below === 'number' && `below ${below}`,
    schema.multipleOf && `in steps of ${schema.multipleOf}`,
    format ? `in the format ${format}` : pattern && `that matches ${String(pattern).slice(0, 120)}`,
    Array.isArray(required) && required.length > 0 && `with ${listed(required.map(String))}`,
  ];
  return types.length > 0 ? [types.join(' or '), ...limits].filter(Boolean).join(' ') : '';
}

function range(least: unknown, most: unknown, unit: string): string {
  // zod gives every integer the limits of a safe one.
  const [hasLeast, hasMost] = [least, most].map((end) => typeof end === 'number' && Math.abs(end) < 2 ** 53 - 1);
  if (hasLeast && hasMost) return `${unit ? 'of' : 'from'} ${least} to ${most}${unit}`;
  return hasLeast ? `of at least ${least}${unit}` : hasMost ? `of at most ${most}${unit}` : '';
}

export function listed(choices: string[], joiner = ', '): string {
  const more = choices.length - MOST_CHOICES;
  return choices.slice(0, MOST_CHOICES).join(joiner) + (more > 0 ? ` and ${more} more` : '');
}
