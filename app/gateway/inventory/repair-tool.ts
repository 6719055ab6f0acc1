import { asText } from '../../../servers/kit/as-text.ts';
import type { Tool } from '../../protocol/definitions.ts';
import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';
import { headerAnnotationProblem } from '../../protocol/mirrored-headers.ts';
import { flattenRoot } from './flatten-root.ts';
import { type NoteRepair, repairSchema, TUPLE_REPAIR, Unrepairable } from './repair-schema.ts';

export const ARGUMENT_NAME = /^[A-Za-z0-9_.-]{1,64}$/;
const TASK_SUPPORT: unknown[] = [undefined, 'forbidden', 'optional', 'required'];

export interface RepairedTool {
  /** As every client accepts it, still under the server's own name. */
  definition: Tool;
  /** What was changed, in plain words. */
  repairs: string[];
  /** Why no client is offered the tool. */
  withheld?: string;
  /** The server's name for each argument that had to be renamed. */
  argumentNames?: Map<string, string>;
}

/** One bad definition can make a client drop the whole list, so each is repaired or withheld by itself. */
export function repairTool(original: JsonObject): RepairedTool {
  const repairs = new Set<string>();
  const note: NoteRepair = (repair) => repairs.add(repair);
  const { outputSchema, ...definition } = withValidFields(original, note);
  try {
    const { inputSchema, argumentNames } = renameArguments(repairInput(definition.inputSchema, note), note);
    if (repairs.has(TUPLE_REPAIR)) delete inputSchema.$schema;
    const output = repairOutput(outputSchema, note);
    return {
      definition: { ...definition, inputSchema, ...(output && { outputSchema: output }) } as Tool,
      repairs: [...repairs],
      argumentNames,
    };
  } catch (error) {
    if (!(error instanceof Unrepairable)) throw error;
    const withheld = `Clients would reject its input schema. ${error.message}`;
    return {
      definition: { ...definition, inputSchema: objectOf(definition.inputSchema) } as Tool,
      repairs: [],
      withheld,
    };
  }
}

/** A field of a tool, or of its annotations. */
export function isValidField([key, value]: [string, unknown]): boolean {
  const isIcon = (icon: unknown): boolean => typeof objectOf(icon).src === 'string';
  if (key === 'title' || key === 'description') return typeof value === 'string';
  if (key.endsWith('Hint')) return typeof value === 'boolean';
  if (key === 'execution') return isObject(value) && TASK_SUPPORT.includes(value.taskSupport);
  if (key === 'icons') return Array.isArray(value) && value.every(isIcon);
  return !['annotations', '_meta'].includes(key) || isObject(value);
}

function withValidFields(tool: JsonObject, note: NoteRepair): JsonObject {
  const validPart = (fields: JsonObject): JsonObject => {
    const entries = Object.entries(fields);
    for (const [key] of entries.filter((entry) => !isValidField(entry))) note(`An invalid "${key}" was dropped.`);
    return Object.fromEntries(entries.filter(isValidField));
  };
  const valid = validPart(tool);
  return isObject(valid.annotations) ? { ...valid, annotations: validPart(valid.annotations) } : valid;
}

function repairInput(given: unknown, note: NoteRepair): JsonObject {
  if (!isObject(given ?? {})) throw new Unrepairable('It is not an object.');
  const headerProblem = headerAnnotationProblem(objectOf(given));
  if (headerProblem) throw new Unrepairable(headerProblem);
  return withObjectRoot(flattenRoot(repairSchema(objectOf(given), note), note), note);
}

/** Results still arrive without an output schema, so one that clients would reject is left out. */
function repairOutput(given: unknown, note: NoteRepair): JsonObject | undefined {
  if (given === undefined) return undefined;
  try {
    if (!isObject(given)) throw new Unrepairable('It is not an object.');
    const { $schema, $id: _sharedByMistake, ...schema } = repairSchema(given, note);
    if (!('type' in schema || 'properties' in schema))
      throw new Unrepairable('It allows results that are not objects.');
    checkPatterns(schema);
    const isCurrent = $schema === undefined || asText($schema).includes('2020-12');
    if (!isCurrent) note('The output schema no longer names an older draft.');
    return withObjectRoot(isCurrent && $schema ? { $schema, ...schema } : schema, note);
  } catch (error) {
    if (!(error instanceof Unrepairable)) throw error;
    note(`The output schema was left out. ${error.message}`);
    return undefined;
  }
}

/** Clients compile every output schema as they list, and one bad pattern fails the list. */
export function checkPatterns(schema: JsonObject): void {
  JSON.stringify(schema, (key, value: unknown) => {
    try {
      if (key === 'pattern' && typeof value === 'string') new RegExp(value, 'u');
      if (key === 'patternProperties') for (const pattern of Object.keys(objectOf(value))) new RegExp(pattern, 'u');
    } catch {
      throw new Unrepairable('It has a pattern that JavaScript cannot read.');
    }
    return value;
  });
}

function withObjectRoot(schema: JsonObject, note: NoteRepair): JsonObject {
  if (![schema.type ?? 'object'].flat().includes('object'))
    throw new Unrepairable(`Its root has the type ${JSON.stringify(schema.type)}, not "object".`);
  if (schema.type !== 'object') note('The schema now says that its root is an object.');
  const entries = Object.entries(objectOf(schema.properties));
  if (entries.every(([, property]) => isObject(property))) return { ...schema, type: 'object' };
  note('A property given as true or false became a schema.');
  const spelledOut = entries.map(([name, property]) => [
    name,
    isObject(property) ? property : property ? {} : { not: {} },
  ]);
  return { ...schema, type: 'object', properties: Object.fromEntries(spelledOut) };
}

function renameArguments(
  schema: JsonObject,
  note: NoteRepair,
): { inputSchema: JsonObject; argumentNames?: Map<string, string> } {
  const properties = objectOf(schema.properties);
  const taken = new Set(Object.keys(properties));
  const renamed = new Map<string, string>();
  for (const name of Object.keys(properties).filter((key) => !ARGUMENT_NAME.test(key))) {
    const base = name.replace(/[^A-Za-z0-9_.-]+/g, '_').slice(0, 56) || '_';
    let safe = base;
    for (let count = 2; taken.has(safe); count++) safe = `${base}_${count}`;
    taken.add(safe);
    renamed.set(name, safe);
    note(`The argument "${name.slice(0, 80)}" is offered as "${safe}".`);
  }
  if (renamed.size === 0) return { inputSchema: schema };
  if (JSON.stringify(schema).includes('"$ref":"#"'))
    throw new Unrepairable('It has an argument name that clients refuse, and refers to itself.');
  const rename = (name: string): string => renamed.get(name) ?? name;
  const inputSchema = {
    ...schema,
    properties: Object.fromEntries(Object.entries(properties).map(([name, property]) => [rename(name), property])),
    ...(Array.isArray(schema.required) && { required: schema.required.map(rename) }),
  };
  return { inputSchema, argumentNames: new Map([...renamed].map(([own, safe]) => [safe, own])) };
}
