import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];
const ONE_SCHEMA = [
  'items',
  'additionalProperties',
  'unevaluatedProperties',
  'unevaluatedItems',
  'propertyNames',
  'contains',
  'not',
  'if',
  'then',
  'else',
];
const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions'];
const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly', '$comment'];
const NUMERIC = /^(?:(?:min|max)(?:imum|Length|Items|Properties|Contains)|exclusiveM(?:in|ax)imum|multipleOf)$/;
/** Past this many nodes, inlining would cost a model more than the references do. */
const MOST_INLINED_NODES = 5000;

/** A schema with no repair that keeps its meaning. The message says why. */
export class Unrepairable extends Error {}

export type NoteRepair = (repair: string) => void;

/** A copy of a schema in plain 2020-12 that accepts the same values. */
export function repairSchema(schema: JsonObject, note: NoteRepair): JsonObject {
  const inlined = inlineReferences(schema, note);
  return modernise(inlined, note, (ref) => target(inlined, ref));
}

/** A copy with `change` applied to each schema directly inside. Values such as `default` are not schemas. */
export function mapChildren(schema: JsonObject, change: (child: JsonObject) => JsonObject): JsonObject {
  const apply = (child: unknown): unknown => (isObject(child) ? change(child) : child);
  return Object.fromEntries(
    Object.entries(schema).map(([key, value]) => {
      if (Array.isArray(value) && (SCHEMA_LISTS.includes(key) || key === 'items')) return [key, value.map(apply)];
      if (ONE_SCHEMA.includes(key) || key === 'additionalItems') return [key, apply(value)];
      if (!SCHEMA_MAPS.includes(key) || !isObject(value)) return [key, value];
      return [key, Object.fromEntries(Object.entries(value).map(([name, child]) => [name, apply(child)]))];
    }),
  );
}

function target(root: JsonObject, ref: string): unknown {
  if (!ref.startsWith('#')) throw new Unrepairable(`It refers to an outside schema, ${ref.slice(0, 200)}.`);
  if (ref !== '#' && !ref.startsWith('#/')) return findAnchor(root, ref.slice(1));
  const keys = ref
    .split('/')
    .slice(1)
    .map((key) => percentDecoded(key).replaceAll('~1', '/').replaceAll('~0', '~'));
  const step = (parent: unknown, key: string): unknown =>
    typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
      ? (parent as JsonObject)[key]
      : undefined;
  return keys.reduce(step, root);
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function findAnchor(schema: JsonObject, anchor: string): JsonObject | undefined {
  let found = schema.$anchor === anchor ? schema : undefined;
  mapChildren(schema, (child) => {
    found ??= findAnchor(child, anchor);
    return child;
  });
  return found;
}

/** Leaves a schema that refers to itself as it is, since it has no finite form. */
function inlineReferences(root: JsonObject, note: NoteRepair): JsonObject {
  class KeepReferences extends Error {}
  let nodes = 0;
  let references = 0;
  const inline = (schema: JsonObject, trail: unknown[]): JsonObject => {
    if (trail.length > 32 || (references > 0 && ++nodes > MOST_INLINED_NODES)) throw new KeepReferences();
    const { $ref, $defs: _defs, definitions: _definitions, $anchor: _anchor, ...rest } = schema;
    const own = mapChildren(rest, (child) => inline(child, trail));
    if (typeof $ref !== 'string') return own;
    const referred = target(root, $ref);
    if (!isObject(referred) || trail.includes(referred)) throw new KeepReferences();
    references++;
    const copy = inline(referred, [...trail, referred]);
    const isOnlyAnnotated = Object.keys(own).every((key) => ANNOTATIONS.includes(key) || key === '$schema');
    return isOnlyAnnotated ? { ...copy, ...own } : { ...own, allOf: [...[own.allOf ?? []].flat(), copy] };
  };
  try {
    const inlined = inline(root, [root]);
    if (references === 0) return root;
    note('References were written out in place.');
    return inlined;
  } catch (error) {
    if (error instanceof KeepReferences) return root;
    throw error;
  }
}

function modernise(original: JsonObject, note: NoteRepair, resolve: (ref: string) => unknown): JsonObject {
  const schema = { ...original };
  if (typeof schema.$ref === 'string' && resolve(schema.$ref) === undefined) {
    throw new Unrepairable(`It refers to ${schema.$ref.slice(0, 200)}, which it does not define.`);
  }
  for (const [key, value] of Object.entries(schema)) {
    if (hasMeaning(key, value)) continue;
    delete schema[key];
    note(`An invalid "${key.slice(0, 40)}" was dropped.`);
  }
  if (Array.isArray(schema.type) && schema.type.length === 0) throw new Unrepairable('It has an empty list of types.');
  const types = 'type' in schema ? [schema.type].flat() : [];
  const unknownType = types.find((type) => !TYPES.includes(type as string));
  if (unknownType !== undefined)
    throw new Unrepairable(
      `It uses the type ${JSON.stringify(unknownType).slice(0, 40)}, which JSON Schema does not have.`,
    );
  checkShapes(schema);
  moderniseArrays(schema, types, note);
  moderniseDraft4(schema, note);
  // Both are leftovers of other dialects, at which the usual validator throws.
  for (const key of ['id', ...(types.length === 0 ? ['nullable'] : [])].filter((each) => each in schema)) {
    delete schema[key];
    note(`An invalid "${key}" was dropped.`);
  }
  if ('const' in schema && !('enum' in schema)) {
    schema.enum = [schema.const];
    delete schema.const;
    note('"const" became a one-value "enum".');
  }
  return mapChildren(schema, (child) => modernise(child, note, resolve));
}

/** A keyword with a value of the wrong type constrains nothing, and makes a client's validator throw. */
function hasMeaning(key: string, value: unknown): boolean {
  if (value === null) return key === 'const' || key === 'default';
  if (key.startsWith('exclusiveM') && typeof value === 'boolean') return true;
  if (NUMERIC.test(key)) return typeof value === 'number';
  if (['pattern', 'format', 'title', 'description', '$ref'].includes(key)) return typeof value === 'string';
  return !['uniqueItems', 'nullable'].includes(key) || typeof value === 'boolean';
}

function checkShapes(schema: JsonObject): void {
  const isSchema = (value: unknown): boolean => isObject(value) || typeof value === 'boolean';
  const fits = (key: string, value: unknown): boolean => {
    if (SCHEMA_MAPS.includes(key)) return isObject(value) && Object.values(value).every(isSchema);
    if (SCHEMA_LISTS.includes(key)) return Array.isArray(value) && value.length > 0 && value.every(isSchema);
    if (key === 'required')
      return typeof value === 'boolean' || (Array.isArray(value) && value.every((name) => typeof name === 'string'));
    if (key === 'enum') return Array.isArray(value) && value.length > 0;
    return !ONE_SCHEMA.includes(key) || [value].flat().every(isSchema);
  };
  // PHP writes an empty map as an empty list.
  if (Array.isArray(schema.properties) && schema.properties.length === 0) schema.properties = {};
  const bad = Object.entries(schema).find(([key, value]) => !fits(key, value));
  if (bad) throw new Unrepairable(`Its "${bad[0]}" is not valid JSON Schema.`);
}

function moderniseArrays(schema: JsonObject, types: unknown[], note: NoteRepair): void {
  if (Array.isArray(schema.items)) {
    if (schema.items.length > 0) schema.prefixItems = schema.items;
    schema.items = schema.additionalItems ?? {};
    delete schema.additionalItems;
    note(TUPLE_REPAIR);
  } else if (types.includes('array') && !('items' in schema) && !('unevaluatedItems' in schema)) {
    schema.items = {};
    note('An array without "items" now accepts any item.');
  }
}
export const TUPLE_REPAIR = 'A tuple now uses "prefixItems".';

function moderniseDraft4(schema: JsonObject, note: NoteRepair): void {
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (typeof schema[exclusive] !== 'boolean') continue;
    if (schema[exclusive] && bound in schema) {
      schema[exclusive] = schema[bound];
      delete schema[bound];
    } else delete schema[exclusive];
    note(`A true or false "${exclusive}" became a number.`);
  }
  const flagged = Object.entries(objectOf(schema.properties)).filter(
    ([, property]) => objectOf(property).required === true,
  );
  if (typeof schema.required === 'boolean') delete schema.required;
  if (flagged.length === 0) return;
  schema.required = [...new Set([...((schema.required ?? []) as string[]), ...flagged.map(([name]) => name)])];
  note('"required: true" moved to the list of required properties.');
}
