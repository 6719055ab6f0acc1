import { shorten } from '../format.ts';
import { asArray, asNumber, asObject, asString, isObject, type JsonObject, own, prettyJson } from '../json.ts';
import { flatten } from './flatten.ts';

const MOST_BRANCHES = 1000;

interface Choice {
  value: unknown;
  label: string;
}

interface Property {
  key: string;
  schema: unknown;
  required: boolean;
}

type Form =
  | { kind: 'string' | 'boolean' | 'json' }
  | { kind: 'number'; integer: boolean }
  | { kind: 'const'; value: unknown }
  | { kind: 'enum'; choices: Choice[] }
  | { kind: 'multi'; choices: Choice[] }
  | { kind: 'object'; properties: Property[] /** The schema of keys that a person may add. */; extra?: unknown }
  | { kind: 'array'; prefix: unknown[] /** The schema of items after the prefix, if any may follow. */; rest?: unknown }
  | { kind: 'union'; variants: Shape[] };

/** Which control one level of a schema gets. Children stay schemas until they show, so recursion costs nothing. */
export type Shape = Form & { keywords: JsonObject; nullable?: boolean };
export type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

export function shapeOf(schema: unknown, root: unknown): Shape {
  const keywords = flatten(schema, root);
  const alternatives = alternativesOf(keywords, root);
  if (!alternatives) return { kind: 'json', keywords };
  const shapes = alternatives.map((alternative): Shape => ({ ...formOf(alternative, root), keywords: alternative }));
  const variants = shapes.filter((shape) => shape.kind !== 'const' || shape.value !== null);
  const nullable = variants.length < shapes.length;
  const [first] = variants;
  if (!first) return { kind: 'const', value: null, keywords };
  if (variants.length === 1) {
    const { type: _, ...outer } = keywords;
    return { ...first, keywords: { ...first.keywords, ...outer }, nullable };
  }
  const choices = variants.map(choicesOf);
  if (choices.every((list) => list !== undefined)) return { kind: 'enum', choices: choices.flat(), keywords, nullable };
  return { kind: 'union', variants, keywords, nullable };
}

/** Spreads nested unions and type lists into plain schemas. Gives up on one that has no end. */
function alternativesOf(keywords: JsonObject, root: unknown): JsonObject[] | undefined {
  const pending = [keywords];
  const plain: JsonObject[] = [];
  let branchesLeft = MOST_BRANCHES;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const split = splitUnion(next);
    if (!split) {
      plain.push(next);
      continue;
    }
    branchesLeft -= split.branches.length;
    if (branchesLeft < 0) return undefined;
    for (const branch of split.branches.toReversed()) {
      // Two steps, so that a branch's own title and limits come before the shared ones.
      if (branch !== false) pending.push(flatten({ allOf: [flatten(branch, root), split.shared] }, root));
    }
  }
  return plain.length > 0 ? plain : undefined;
}

function splitUnion(keywords: JsonObject): { branches: unknown[]; shared: JsonObject } | undefined {
  const { title: _title, description: _description, default: _default, ...rest } = keywords;
  for (const keyword of ['oneOf', 'anyOf']) {
    const { [keyword]: branches, ...shared } = rest;
    if (asArray(branches).length > 0) return { branches: asArray(branches), shared };
  }
  const { type, nullable, ...shared } = rest;
  if ('const' in keywords || Array.isArray(keywords.enum)) return undefined;
  const types = [...new Set([type ?? [], nullable === true && type ? 'null' : []].flat())];
  return types.length > 1 ? { branches: types.map((name) => ({ type: name })), shared } : undefined;
}

function formOf(keywords: JsonObject, root: unknown): Form {
  if ('const' in keywords) return { kind: 'const', value: keywords.const };
  if (asArray(keywords.enum).length > 0) return { kind: 'enum', choices: enumChoices(keywords) };
  const type = [keywords.type ?? impliedType(keywords)].flat()[0];
  if (type === 'string' || type === 'boolean') return { kind: type };
  if (type === 'number' || type === 'integer') return { kind: 'number', integer: type === 'integer' };
  if (type === 'null') return { kind: 'const', value: null };
  if (type === 'object') return objectForm(keywords);
  if (type === 'array') return arrayForm(keywords, root);
  return { kind: 'json' };
}

function impliedType(keywords: JsonObject): string | undefined {
  if (keywords.properties || keywords.additionalProperties) return 'object';
  return keywords.items || keywords.prefixItems ? 'array' : undefined;
}

function objectForm(keywords: JsonObject): Form {
  const { properties, additionalProperties, patternProperties } = keywords;
  const required = new Set(asArray(keywords.required).filter((key) => typeof key === 'string'));
  const conditional = [
    keywords.then,
    keywords.else,
    ...Object.values(asObject(keywords.dependentSchemas ?? keywords.dependencies)),
  ];
  const schemas = new Map(Object.entries(asObject(properties)));
  for (const [key, schema] of conditional.flatMap((part) => Object.entries(asObject(own(part, 'properties'))))) {
    if (!schemas.has(key)) schemas.set(key, schema);
  }
  const patterned = Object.values(asObject(patternProperties));
  const extra = patterned.length > 0 ? { anyOf: [...patterned, additionalProperties ?? false] } : additionalProperties;
  for (const key of required) if (!schemas.has(key)) schemas.set(key, extra ?? true);
  if (schemas.size === 0 && !properties && extra !== false && Object.keys(asObject(extra)).length === 0)
    return { kind: 'json' };
  return {
    kind: 'object',
    properties: [...schemas]
      .filter(([, schema]) => schema !== false)
      .map(([key, schema]) => ({ key, schema, required: required.has(key) })),
    extra: extra || undefined,
  };
}

function arrayForm(keywords: JsonObject, root: unknown): Form {
  const { items, prefixItems, additionalItems } = keywords;
  const prefix = asArray(Array.isArray(items) ? items : prefixItems);
  const rest = Array.isArray(items) ? additionalItems : items;
  if (prefix.length > 0) return { kind: 'array', prefix, rest: rest || undefined };
  if (!isObject(rest)) return { kind: 'json' };
  const choices = listedChoices(flatten(rest, root));
  return choices ? { kind: 'multi', choices } : { kind: 'array', prefix, rest };
}

function listedChoices(keywords: JsonObject): Choice[] | undefined {
  if (asArray(keywords.enum).length > 0) return enumChoices(keywords);
  const branches = asArray(keywords.oneOf ?? keywords.anyOf).map(asObject);
  if (branches.length === 0 || !branches.every((branch) => 'const' in branch)) return undefined;
  return branches.map((branch) => choice(branch.const, branch.title));
}

function choicesOf(shape: Shape): Choice[] | undefined {
  if (shape.kind === 'const') return [choice(shape.value, shape.keywords.title)];
  return shape.kind === 'enum' ? shape.choices : undefined;
}

function enumChoices(keywords: JsonObject): Choice[] {
  return asArray(keywords.enum).map((value, index) => choice(value, asArray(keywords.enumNames)[index]));
}

function choice(value: unknown, title: unknown): Choice {
  return { value, label: shorten(asString(title) || valueLabel(value), 200) };
}

export function valueLabel(value: unknown): string {
  return asString(value) || prettyJson(value).replace(/\s+/g, ' ');
}

/** The inclusive limits of a number, as far as its control can keep to them. */
export function numberLimits({ keywords, integer }: ShapeOf<'number'>): { min?: number; max?: number } {
  const above = integer ? asNumber(keywords.exclusiveMinimum) : undefined;
  const below = integer ? asNumber(keywords.exclusiveMaximum) : undefined;
  // zod gives every integer the limits of a safe one, which tell a person nothing.
  const telling = (limit?: number): number | undefined =>
    Math.abs(limit ?? 0) < Number.MAX_SAFE_INTEGER ? limit : undefined;
  return {
    min: telling(above === undefined ? asNumber(keywords.minimum) : Math.floor(above) + 1),
    max: telling(below === undefined ? asNumber(keywords.maximum) : Math.ceil(below) - 1),
  };
}
