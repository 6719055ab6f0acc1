import { type OutputUnit, Validator } from '@cfworker/json-schema';
import { invalidArguments } from '../../kit/tool.ts';
import { type Json, objectOf, pointerKeys, valueAt } from '../json.ts';

const MOST_PROBLEMS = 5;
/** These only say that something inside them failed. */
const WRAPPERS = ['properties', 'items', 'prefixItems', '$ref', 'allOf', 'anyOf', 'additionalProperties', 'if'];

declare global {
  interface JSON {
    rawJSON(text: string): object;
    isRawJSON(value: unknown): value is { rawJSON: string };
  }
}

/**
 * Gives the function that checks a tool's arguments. Results give a long id as a string, so a string of digits passes
 * for a whole number, and comes out as raw JSON with every digit kept.
 */
export function argumentChecker(schema: Json): (args: unknown, checksBody: boolean) => Json {
  const names = Object.keys(objectOf(schema.properties));
  let validator: Validator | undefined;
  return (given, checksBody) => {
    // Documents use formats loosely, so those are left for the service to judge.
    validator ??= new Validator(
      copyOf(schema, (key, value) => (key === 'format' && typeof value === 'string' ? undefined : value)),
      '2020-12',
      false,
    );
    const refuse = (problems: string[]): Error =>
      invalidArguments([...new Set(problems)].slice(0, MOST_PROBLEMS).join('; '), names);
    const args = copyOf(given ?? {}, (key, value) => {
      if (!isRounded(value)) return value;
      throw refuse([`${key}: a whole number this large loses digits, so give it as a string`]);
    });
    const unknown = Object.keys(args).filter((name) => !names.includes(name));
    if (unknown.length > 0) throw refuse(unknown.map((name) => `There is no argument "${name}"`));

    const numbers = digitStrings(validator.validate(args).errors, args);
    for (const { parent, key, digits } of numbers) parent[key] = Number(digits);
    const errors = validator
      .validate(args)
      .errors.filter(
        ({ keyword, instanceLocation }) =>
          !WRAPPERS.includes(keyword) && (checksBody || pointerKeys(instanceLocation)[0] !== 'body'),
      );
    if (errors.length > 0) throw refuse(problemsIn(errors));
    for (const { parent, key, digits } of numbers) parent[key] = JSON.rawJSON(digits);
    return args;
  };
}

/** Its objects inherit nothing, so that a property called `constructor` is not taken as given. */
function copyOf(value: unknown, change: (key: string, value: unknown) => unknown): Json {
  return JSON.parse(JSON.stringify(value, change), (_key, each) =>
    each === objectOf(each) ? Object.assign(Object.create(null), each) : each,
  );
}

function isRounded(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 64;
}

function digitStrings(errors: OutputUnit[], args: Json): { parent: Json; key: string; digits: string }[] {
  return errors.flatMap(({ keyword, error, instanceLocation }) => {
    const keys = pointerKeys(instanceLocation);
    const digits = valueAt(args, keys);
    const wantsNumber = keyword === 'type' && /Expected.*"(?:integer|number)"/.test(error);
    if (!wantsNumber || typeof digits !== 'string' || !/^(?:0|-?[1-9]\d{0,39})$/.test(digits)) return [];
    return { parent: valueAt(args, keys.slice(0, -1)) as Json, key: keys.at(-1) ?? '', digits };
  });
}

function problemsIn(leaves: OutputUnit[]): string[] {
  // The validator also calls a known property unexpected when its value is wrong.
  const hasOwnFault = (at: string): boolean =>
    leaves.some(({ keyword, instanceLocation }) => keyword !== 'false' && `${instanceLocation}/`.startsWith(`${at}/`));
  return leaves.flatMap(({ keyword, error, instanceLocation }) => {
    if (keyword === 'false' && (hasOwnFault(instanceLocation) || pointerKeys(instanceLocation).length === 1)) return [];
    const [, missing] = /required property "(.*)"/s.exec(error) ?? [];
    const place = [...pointerKeys(instanceLocation), ...(missing ? [missing] : [])].join('.');
    if (missing || keyword === 'false') return `${place}: ${missing ? 'missing' : 'there is no such field'}`;
    return `${place}: ${reworded(keyword, error)}`;
  });
}

function reworded(keyword: string, error: string): string {
  // The validator says "0 is less than 0".
  const exact = keyword === 'exclusiveMinimum' ? error.replace('less than', 'not above') : error;
  return exact
    .replace(/^Instance type/, 'The type')
    .replace(/^Instance/, 'The value')
    .slice(0, 300)
    .replace(/\.$/, '');
}
