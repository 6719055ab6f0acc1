import { UserError } from '../errors.ts';
import { isObject, type JsonObject, objectOf } from '../protocol/messages.ts';

/** Reads `--name value`, `--name=value`, a bare `--name` and `--no-name` into a tool's arguments, typed by its schema. */
export function toolArguments(words: string[], inputSchema: JsonObject): JsonObject {
  const properties = objectOf(inputSchema.properties);
  const given = new Map<string, unknown>();
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const [, flag, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (!flag) throw bad(`"${word}" belongs to no argument.`, properties);
    const known = argumentNamed(flag, properties);
    const negated =
      !known && attached === undefined && /^no[-_]/.test(flag) && argumentNamed(flag.slice(3), properties);
    if (negated && typesOf(objectOf(properties[negated])).includes('boolean')) {
      given.set(negated, false);
      continue;
    }
    const name = known ?? flag;
    const schema = objectOf(properties[name]);
    const isUnknown =
      !Object.hasOwn(properties, name) && Object.keys(properties).length > 0 && !inputSchema.additionalProperties;
    if (isUnknown) throw bad(`The tool has no argument "${flag}".`, properties);
    const text = attached ?? (queue[0]?.startsWith('--') ? undefined : queue.shift());
    const value = typed(text, schema);
    if (value === undefined) {
      throw bad(
        text === undefined
          ? `--${flag} needs a value.`
          : `--${flag} takes ${typesOf(schema).join(' or ')}, not "${text}".`,
        properties,
      );
    }
    const earlier = given.get(name);
    given.set(name, Array.isArray(earlier) && Array.isArray(value) ? [...earlier, ...value] : value);
  }
  return Object.fromEntries(given);
}

/** A flag may differ from its argument in case, "-" and "_". */
export function argumentNamed(flag: string, properties: JsonObject): string | undefined {
  if (Object.hasOwn(properties, flag)) return flag;
  return Object.keys(properties).find((key) => spelling(key) === spelling(flag));
}

/** The values that a schema lists, or that the items of a list may have. */
export function choicesOf(schema: JsonObject): string[] {
  const own = [schema.enum ?? []].flat().filter((value) => value !== null && typeof value !== 'object');
  const inner = [schema.anyOf, schema.oneOf, schema.items].flat().filter(isObject).flatMap(choicesOf);
  return [...new Set([...own.map(String), ...inner])];
}

export function typesOf(schema: JsonObject): string[] {
  const choices = [schema.anyOf, schema.oneOf].flat().flatMap((choice) => (choice ? typesOf(objectOf(choice)) : []));
  const own = schema.type ?? (Array.isArray(schema.enum) ? schema.enum.map(typeOf) : []);
  return [...new Set([own, choices].flat().map(String))];
}

/** Undefined if the text cannot be of the type. */
function typed(text: string | undefined, schema: JsonObject): unknown {
  const types = typesOf(schema);
  const takes = (type: string): boolean => types.length === 0 || types.includes(type);
  if (text === undefined) return takes('boolean') || undefined;
  if (types.includes('string')) return text;
  const value = parsed(text);
  if (value !== undefined && (takes(typeOf(value)) || (Number.isInteger(value) && takes('integer')))) return value;
  if (takes('string')) return text;
  const item = takes('array') && !text.startsWith('[') ? typed(text, objectOf(schema.items)) : undefined;
  return item === undefined ? undefined : [item];
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Such as ".5" or "+3".
    return /^[+-]?\d*\.?\d+$/.test(text) ? Number(text) : undefined;
  }
}

function typeOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

function spelling(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

function bad(reason: string, properties: JsonObject): UserError {
  const flags = Object.keys(properties).map((name) => `--${name}`);
  return new UserError(
    'BAD_ARGUMENT',
    reason,
    flags.length > 0 ? `Its arguments are: ${flags.join(', ')}.` : 'Write each argument as --name value.',
  );
}
