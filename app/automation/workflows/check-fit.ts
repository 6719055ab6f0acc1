import { UserError } from '../../errors.ts';
import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';
import { checkArguments, listed } from '../check-arguments.ts';
import { childOf, filled, type Reference, referencesIn, soleReference } from './references.ts';

/** The schema of an input or of a step's result. Empty where it is not known. */
export type SchemaOf = (reference: Reference) => JsonObject;

const KINDS = new Map(
  Object.entries({
    string: 'text',
    number: 'a number',
    integer: 'a number',
    boolean: 'true or false',
    array: 'a list',
    object: 'an object',
  }),
);

/** Refuses what the schemas show to be wrong whatever a run brings. Gives the arguments that hold no reference. */
export async function checkFit(
  tool: string,
  schema: JsonObject,
  given: JsonObject,
  schemaOf: SchemaOf,
): Promise<JsonObject> {
  const properties = objectOf(schema.properties);
  const open = Object.keys(given).filter((name) => referencesIn(given[name]).length > 0);
  for (const reference of referencesIn(given)) schemaAt(reference, schemaOf(reference));
  for (const name of open.filter((each) => typeof given[each] === 'string')) {
    const sole = soleReference(given[name]);
    const gives = sole ? kindOf(schemaAt(sole, schemaOf(sole))) : 'text';
    const takes = kindOf(objectOf(childOf(properties, name)));
    if (!gives || !takes || takes === 'text' || gives === takes) continue;
    const reason = `${tool} takes ${takes} as ${name}, and would get ${gives}.`;
    throw new UserError('INVALID_ARGUMENTS', reason, `Give it one input or result that is ${takes}.`);
  }

  const plain = filled(given, () => null) as JsonObject;
  const anything = open.filter((name) => Object.hasOwn(properties, name)).map((name) => [name, {}]);
  // What concerns several arguments at once cannot be judged while one of them is not known.
  const { required, $defs, definitions, additionalProperties } = schema;
  const lenient = {
    required,
    $defs,
    definitions,
    additionalProperties: additionalProperties !== false || 'patternProperties' in schema,
    properties: { ...properties, ...Object.fromEntries(anything) },
  };
  await checkArguments(tool, open.length > 0 ? lenient : schema, plain);
  return Object.fromEntries(Object.entries(plain).filter(([name]) => !open.includes(name)));
}

/** Throws where a schema lists its fields, and the reference names another. */
function schemaAt({ path, text }: Reference, root: JsonObject): JsonObject {
  let schema = withoutNull(root);
  for (const key of path) {
    const { properties, additionalProperties, patternProperties, items, type } = schema;
    const field = childOf(properties, key);
    const fields = Object.keys(objectOf(properties));
    const unknown = (nextStep: string): UserError =>
      new UserError('UNKNOWN_REFERENCE', `In ${text}, there is no field "${key}".`, nextStep);
    if (type === 'array' && !/^\d+$/.test(key)) throw unknown("That is a list. Give an item's number, from 0.");
    if (kindOf(schema) && type !== 'array' && type !== 'object') throw unknown(`That is ${kindOf(schema)}.`);
    if (!field && fields.length > 0 && !additionalProperties && !patternProperties && !isComposed(schema))
      throw unknown(`Choose from: ${listed(fields)}.`);
    schema = withoutNull(objectOf(type === 'array' && !schema.prefixItems ? items : field));
  }
  return schema;
}

function isComposed(schema: JsonObject): boolean {
  return ['anyOf', 'oneOf', 'allOf', '$ref'].some((keyword) => keyword in schema);
}

function withoutNull(schema: JsonObject): JsonObject {
  const [only, other] = [schema.anyOf ?? []].flat().filter((choice) => objectOf(choice).type !== 'null');
  return isObject(only) && !other && !schema.properties ? only : schema;
}

function kindOf({ type }: JsonObject): string | undefined {
  return typeof type === 'string' ? KINDS.get(type) : undefined;
}
