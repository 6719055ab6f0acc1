import { isObject, type Json, keyword, listOf, objectOf, stringOf } from '../json.ts';
import { type Document, Unusable } from './document.ts';

/** In some documents nearly every schema leads to every other. Past these limits, a schema accepts anything. */
const MOST_NODES = 3000;
const DEEPEST = 40;

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];
const ONE_SCHEMA = ['items', 'additionalProperties', 'propertyNames', 'contains', 'not', 'if', 'then', 'else'];
const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const NUMERIC = /^(?:(?:min|max)(?:imum|Length|Items|Properties)|exclusiveM(?:in|ax)imum|multipleOf)$/;

/** Turns the schemas of one tool, from any version, into JSON Schema 2020-12 for what a request may hold. */
export class Schemas {
  readonly #document: Document;
  readonly #warn: (text: string) => void;
  /** What was referred to, with its name in `$defs`. */
  readonly #named = new Map<unknown, string>();
  #nodes = 0;

  constructor(document: Document, warn: (text: string) => void) {
    this.#document = document;
    this.#warn = warn;
  }

  /** An argument's own reference is written out, so that its type shows. */
  argument(schema: unknown): Json {
    return this.#unlessUnusable(() => this.#convert(this.#document.resolve(schema), 0));
  }

  /** Call it last. The nearest come first, so the limit falls on the deepest. */
  definitions(): Json {
    const definitions: [string, Json][] = [];
    for (const [schema, name] of this.#named) definitions.push([name, this.#convert(schema, 1)]);
    return Object.fromEntries(definitions);
  }

  #convert(schema: unknown, depth: number): Json {
    if (schema === false) return { not: {} };
    if (!isObject(schema) || depth > DEEPEST || (depth > 0 && ++this.#nodes > MOST_NODES)) return {};
    const child = (each: unknown): Json => this.#convert(each, depth + 1);
    const converted = plainKeywords(schema);
    for (const key of ONE_SCHEMA) {
      const value = schema[key];
      if (isObject(value) || typeof value === 'boolean') converted[key] = isObject(value) ? child(value) : value;
    }
    for (const key of SCHEMA_LISTS) if (listOf(schema[key]).length > 0) converted[key] = listOf(schema[key]).map(child);
    for (const key of ['properties', 'patternProperties']) {
      const kept = Object.entries(objectOf(schema[key])).filter(([name, each]) =>
        key === 'properties' ? !this.#isReadOnly(each) : isPattern(name),
      );
      if (kept.length > 0) converted[key] = Object.fromEntries(kept.map(([name, each]) => [name, child(each)]));
    }
    const required = listOf(schema.required)
      .map(stringOf)
      .filter((name) => !this.#isReadOnly(objectOf(schema.properties)[name]));
    if (required.length > 0) converted.required = [...new Set(required)];
    if (typeof schema.$ref === 'string') Object.assign(converted, this.#reference(schema));
    const loose = withoutOneOf(converted);
    return schema.nullable === true || schema['x-nullable'] === true ? orNull(loose) : loose;
  }

  #reference(schema: Json): Json {
    return this.#unlessUnusable(() => {
      this.#document.resolve(schema);
      const target = this.#document.target(schema);
      if (!this.#named.has(target)) {
        const word = String(schema.$ref).split(/[/#]/).at(-1)?.replace(/\W/g, '_') || 'schema';
        const isTaken = this.#named.values().some((name) => name === word);
        this.#named.set(target, isTaken ? `${word}-${this.#named.size}` : word);
      }
      return { $ref: `#/$defs/${this.#named.get(target)}` };
    });
  }

  /** Such a property is the service's to set, even where it is listed as required. */
  #isReadOnly(schema: unknown): boolean {
    return this.#unlessUnusable(() => this.#document.resolve(schema)).readOnly === true;
  }

  #unlessUnusable(work: () => Json): Json {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      this.#warn(`A schema accepts any value: ${error.message}.`);
      return {};
    }
  }
}

/** The keywords that hold no schema, where their values are of the right type. */
function plainKeywords(schema: Json): Json {
  const isKept = ([key, value]: [string, unknown]): boolean => {
    if (NUMERIC.test(key)) return typeof value === 'number' && Number.isFinite(value);
    if (['title', 'description', 'format'].includes(key)) return typeof value === 'string';
    if (['uniqueItems', 'deprecated'].includes(key)) return value === true;
    if (key === 'pattern') return typeof value === 'string' && isPattern(value);
    return key === 'const' || key === 'default' || (key === 'enum' && listOf(value).length > 0);
  };
  const plain = Object.fromEntries(Object.entries(schema).map(unquoted).filter(isKept));
  const types = [...new Set([schema.type].flat().map(keyword))].filter((type) => TYPES.includes(type));
  if (types.length > 0) plain.type = types.length === 1 ? types[0] : types;
  const isRaw = typeof schema.contentMediaType === 'string' && !schema.contentEncoding && plain.type !== 'object';
  if (schema.type === 'file' || isRaw) Object.assign(plain, { type: 'string', format: 'binary' });
  // YAML reads an unquoted 1 or true as no string.
  if (plain.type === 'string' && plain.enum)
    plain.enum = listOf(plain.enum).map((each) => (each === null ? each : String(each)));
  const example = schema.example ?? listOf(schema.examples)[0];
  if (stringOf(example) && stringOf(example).length <= 100) plain.examples = [example];
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (schema[exclusive] !== true || !(bound in plain)) continue;
    plain[exclusive] = plain[bound];
    delete plain[bound];
  }
  return plain;
}

function unquoted([key, value]: [string, unknown]): [string, unknown] {
  return [key, NUMERIC.test(key) && typeof value === 'string' && value.trim() ? Number(value) : value];
}

/** Documents hold patterns from Java and .NET, at which a client's validator would throw. */
function isPattern(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

/** Alternatives often overlap, and "exactly one" would then refuse what the service accepts. */
function withoutOneOf({ oneOf, ...schema }: Json): Json {
  if (!oneOf) return schema;
  return schema.anyOf ? { ...schema, allOf: [...listOf(schema.allOf), { anyOf: oneOf }] } : { ...schema, anyOf: oneOf };
}

function orNull(schema: Json): Json {
  const { description, ...rest } = schema;
  if (!schema.type || schema.allOf || schema.anyOf || schema.$ref)
    return { ...(description !== undefined && { description }), anyOf: [rest, { type: 'null' }] };
  const type = [...new Set([schema.type, 'null'].flat())];
  return { ...schema, type, ...(Array.isArray(schema.enum) && { enum: [...new Set([...schema.enum, null])] }) };
}
