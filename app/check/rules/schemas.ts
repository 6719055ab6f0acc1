import { Ajv2020 } from 'ajv/dist/2020.js';
import { asText } from '../../../servers/kit/as-text.ts';
import { mapChildren, repairSchema, Unrepairable } from '../../gateway/inventory/repair-schema.ts';
import { ARGUMENT_NAME, checkPatterns, isValidField } from '../../gateway/inventory/repair-tool.ts';
import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';
import { headerAnnotationProblem } from '../../protocol/mirrored-headers.ts';
import { ignore } from '../../waiting.ts';
import { inEachTool, type Rule } from './rule.ts';

const CODEX_SCHEMA_BYTES = 5000;
const DROPPED_BY_CODEX = ['minimum', 'maximum', 'minLength', 'maxLength', 'pattern', 'format', 'default'];

const ajv = new Ajv2020({ strict: false, logger: false });

/** A tool's input schema and every schema inside it, each with its place as a JSON Pointer. */
function inputParts({ inputSchema }: JsonObject): { schema: JsonObject; at: string }[] {
  const places = new Map<unknown, string>();
  JSON.stringify(inputSchema, function (this: unknown, key, value: unknown) {
    if (typeof value === 'object') places.set(value, places.has(this) ? `${places.get(this)}/${key}` : '');
    return value;
  });
  const parts: { schema: JsonObject; at: string }[] = [];
  const visit = (schema: JsonObject): JsonObject => {
    parts.push({ schema, at: places.get(schema) || '/' });
    return mapChildren(schema, visit);
  };
  visit(objectOf(inputSchema));
  return parts;
}

function inInput(isFault: (schema: JsonObject) => boolean): Rule['find'] {
  return inEachTool((tool) => inputParts(tool).flatMap(({ schema, at }) => (isFault(schema) ? at : [])));
}

function keywordsIn(tool: JsonObject, keywords: string[]): string[] {
  const parts = inputParts(tool);
  return keywords.filter((keyword) => parts.some(({ schema }) => keyword in schema));
}

/** Its own `$schema` is left aside, as clients do. */
function whyInvalid(given: unknown, alsoCheck: (schema: JsonObject) => void = ignore): string | false {
  if (!isObject(given)) return false;
  const { $schema: _dialect, ...schema } = given;
  const [error] = ajv.validateSchema(schema) ? [] : (ajv.errors ?? []);
  if (error) return `${error.instancePath || '/'} ${error.message}`;
  try {
    alsoCheck(repairSchema(schema, ignore));
    return false;
  } catch (problem) {
    if (problem instanceof Unrepairable) return problem.message;
    throw problem;
  }
}

function schemasOf(tool: JsonObject): string[] {
  return tool.outputSchema === undefined ? ['inputSchema'] : ['inputSchema', 'outputSchema'];
}

export const SCHEMA_RULES: Rule[] = [
  {
    id: 'root-type',
    level: 'rejected',
    clients: [],
    problem: 'A schema lacks "type": "object" at its root, so clients on the 1.x SDK refuse the whole list.',
    fix: 'Add it, also for a tool with no arguments.',
    find: inEachTool((tool) => schemasOf(tool).filter((key) => objectOf(tool[key]).type !== 'object')),
  },
  {
    id: 'field-type',
    level: 'rejected',
    clients: [],
    problem: 'A field has a value of the wrong type, so clients on the 1.x SDK refuse the whole list.',
    fix: 'Leave a field out where it would be null, and write each property as a schema object.',
    find: inEachTool((tool) => [
      ...[...Object.entries(tool), ...Object.entries(objectOf(tool.annotations))].flatMap((field) =>
        isValidField(field) ? [] : field[0],
      ),
      ...schemasOf(tool).flatMap((key) =>
        Object.entries(objectOf(objectOf(tool[key]).properties)).flatMap(([name, property]) =>
          isObject(property) ? [] : `${key}/properties/${name}`,
        ),
      ),
    ]),
  },
  {
    id: 'input-invalid',
    level: 'rejected',
    clients: ['claude-code'],
    problem: 'An input schema is not valid JSON Schema 2020-12.',
    fix: 'Correct it. A tuple needs "prefixItems".',
    find: inEachTool(({ inputSchema }) => whyInvalid(inputSchema)),
  },
  {
    id: 'output-invalid',
    level: 'rejected',
    clients: [],
    problem: 'An output schema is not valid JSON Schema 2020-12, and clients compile it.',
    fix: 'Correct it, or leave it out.',
    find: inEachTool(({ outputSchema }) => whyInvalid(outputSchema, checkPatterns)),
  },
  {
    id: 'header-annotation',
    level: 'rejected',
    clients: [],
    problem: 'An "x-mcp-header" is not valid, so clients of revision 2026-07-28 leave the tool out over HTTP.',
    fix: 'Correct it, or remove it.',
    find: inEachTool(({ inputSchema }) => headerAnnotationProblem(objectOf(inputSchema)) ?? false),
  },
  {
    id: 'root-choice',
    level: 'rejected',
    clients: ['claude-desktop', 'claude-code'],
    problem: 'An input schema has a choice at its root, which the Anthropic API refuses.',
    fix: 'Use one object, and say in the description which arguments go together.',
    find: inEachTool(({ inputSchema }) => ['oneOf', 'anyOf', 'allOf'].filter((key) => key in objectOf(inputSchema))),
  },
  {
    id: 'output-draft',
    level: 'rejected',
    clients: ['claude-desktop'],
    problem: 'An output schema names an older draft, so every call is refused. The 1.x SDK does this by default.',
    fix: 'Remove "$schema" from it.',
    find: inEachTool(({ outputSchema }) => !asText(objectOf(outputSchema).$schema ?? '2020-12').includes('2020-12')),
  },
  {
    id: 'array-items',
    level: 'rejected',
    clients: ['vscode'],
    problem: 'An array has no "items".',
    fix: 'Add them. "items": {} takes anything.',
    find: inInput((schema) => [schema.type].flat().includes('array') && !('items' in schema)),
  },
  {
    id: 'references',
    level: 'rejected',
    clients: ['gemini', 'lm-studio'],
    problem: 'An input schema has "$ref" or "$defs".',
    fix: 'Write each schema out in place.',
    find: inInput((schema) => '$ref' in schema || '$defs' in schema),
  },
  {
    id: 'argument-name',
    level: 'rejected',
    clients: ['claude-code'],
    problem: 'The name of an argument is not 1 to 64 letters, digits, "_", "." or "-".',
    fix: 'Rename it.',
    find: inEachTool(({ inputSchema }) =>
      Object.keys(objectOf(objectOf(inputSchema).properties)).flatMap((name) =>
        ARGUMENT_NAME.test(name) ? [] : JSON.stringify(name),
      ),
    ),
  },
  {
    id: 'schema-size',
    level: 'cut',
    clients: ['codex'],
    problem: 'An input schema is over 5,000 bytes, so it loses its descriptions, and then its deeper parts.',
    fix: 'Shorten it, or split the tool.',
    find: inEachTool(({ inputSchema = {} }) => {
      const bytes = Buffer.byteLength(JSON.stringify(inputSchema));
      return bytes > CODEX_SCHEMA_BYTES && `${bytes} bytes`;
    }),
  },
  {
    id: 'gemini-keywords',
    level: 'note',
    clients: ['gemini'],
    problem: 'The Gemini API refuses some keywords, unless the client in front of it removes them.',
    fix: 'Avoid them if you must serve such a client.',
    find: inEachTool((tool) => {
      const values = inputParts(tool).flatMap(({ schema }) => schema.enum ?? []);
      const keywords = keywordsIn(tool, ['const', 'additionalProperties', '$schema']);
      return values.every((value) => typeof value === 'string') ? keywords : [...keywords, 'an enum that is not text'];
    }),
  },
  {
    id: 'dropped-keywords',
    level: 'note',
    clients: ['codex'],
    problem: 'Limits, patterns, formats and defaults do not reach the model.',
    fix: 'Say those that matter in the description too.',
    find: inEachTool((tool) => keywordsIn(tool, DROPPED_BY_CODEX)),
  },
];
