import { isDeepStrictEqual } from 'node:util';
import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';
import { type NoteRepair, Unrepairable } from './repair-schema.ts';

const COMBINATORS = ['allOf', 'anyOf', 'oneOf'] as const;

/**
 * Turns a root `allOf`, `anyOf` or `oneOf`, which some model APIs refuse, into one object.
 * Every call that was valid stays valid. The choice moves to the description, and the server still enforces it.
 */
export function flattenRoot(schema: JsonObject, note: NoteRepair): JsonObject {
  return COMBINATORS.reduce((flat, keyword) => {
    const { [keyword]: listed, ...rest } = flat;
    if (!Array.isArray(listed)) return flat;
    const branches = listed.map((branch) => {
      if (isObject(branch) && !('$ref' in branch) && [branch.type ?? 'object'].flat().includes('object'))
        return flattenRoot(branch, note);
      throw new Unrepairable(`Its root "${keyword}" has a branch that is not a plain object.`);
    });
    note(`A root "${keyword}" was merged into one object.`);
    return keyword === 'allOf' ? mergeAll(rest, branches) : mergeAll(rest, [mergeChoice(branches)]);
  }, schema);
}

function mergeAll(base: JsonObject, parts: JsonObject[]): JsonObject {
  const all = [base, ...parts];
  const required = [...new Set(all.flatMap(requiredOf))];
  const description = all.flatMap(({ description }) => description ?? []).join(' ');
  return {
    ...base,
    ...(description && { description }),
    properties: joinProperties(all, 'allOf'),
    ...(required.length > 0 && { required }),
  };
}

function mergeChoice(branches: JsonObject[]): JsonObject {
  const required = requiredOf(branches[0] ?? {}).filter((name) =>
    branches.every((branch) => requiredOf(branch).includes(name)),
  );
  const forms = branches.map((branch) => {
    const names = new Set([...requiredOf(branch), ...Object.keys(objectOf(branch.properties))]);
    return `(${[...names].map((name) => describeArgument(name, branch)).join(', ')})`;
  });
  return {
    description: `Give the arguments in one of these forms: ${forms.join(' or ')}.`,
    properties: joinProperties(branches, 'anyOf'),
    required,
  };
}

function describeArgument(name: string, branch: JsonObject): string {
  const values = objectOf(objectOf(branch.properties)[name]).enum;
  const fixed = Array.isArray(values) && values.length === 1 ? ` = ${JSON.stringify(values[0])}` : '';
  return `${requiredOf(branch).includes(name) ? '' : 'optional '}${name}${fixed}`;
}

function requiredOf(schema: JsonObject): string[] {
  return Array.isArray(schema.required) ? schema.required : [];
}

function joinProperties(schemas: JsonObject[], keyword: 'allOf' | 'anyOf'): JsonObject {
  const byName = Map.groupBy(
    schemas.flatMap((schema) => Object.entries(objectOf(schema.properties))),
    ([name]) => name,
  );
  return Object.fromEntries(
    [...byName].map(([name, entries]) => {
      const distinct = entries
        .map(([, schema]) => schema)
        .filter((schema, at, all) => all.findIndex((other) => isDeepStrictEqual(other, schema)) === at);
      return [name, distinct.length === 1 ? distinct[0] : { [keyword]: distinct }];
    }),
  );
}
