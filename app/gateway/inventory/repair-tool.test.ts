import { Validator } from '@cfworker/json-schema';
import { ToolSchema } from '@modelcontextprotocol/sdk/types.js';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { repairTool } from './repair-tool.ts';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const repaired = (inputSchema) => repairTool({ name: 'tool', inputSchema });

test('a sound tool is left exactly as it is', () => {
  const tool = {
    name: 'tool',
    title: 'T',
    inputSchema: object({ const: { type: 'string', default: { const: 1 } } }, { $schema: DRAFT_7 }),
    later: [1],
  };
  expect(repairTool(tool)).toEqual({ definition: tool, repairs: [] });
});

test.each([
  ['a root without a type', { properties: {} }, object({})],
  ['an array without items', object({ a: { type: 'array' } }), object({ a: { type: 'array', items: {} } })],
  ['keywords with no meaning', object({ a: { id: 'a', minimum: '1', title: null } }), object({ a: {} })],
  ['const', object({ a: { const: 'x' } }), object({ a: { enum: ['x'] } })],
  [
    'a reference',
    object({ a: { $ref: '#/$defs/n', title: 'A' } }, { $defs: { n: { type: 'number' } } }),
    object({ a: { type: 'number', title: 'A' } }),
  ],
  [
    'a tuple',
    object({ a: { type: 'array', items: [{ type: 'string' }] } }, { $schema: DRAFT_7 }),
    object({ a: { type: 'array', prefixItems: [{ type: 'string' }], items: {} } }),
  ],
  [
    'draft 4',
    object({ a: { required: true, minimum: 0, exclusiveMinimum: true } }),
    object({ a: { exclusiveMinimum: 0 } }, { required: ['a'] }),
  ],
  [
    'a root allOf',
    { allOf: [object({ a: {} }, { required: ['a'] }), object({ b: {} })] },
    object({ a: {}, b: {} }, { required: ['a'] }),
  ],
  [
    'a root oneOf',
    { oneOf: [object({ id: {} }, { required: ['id'] }), object({ url: {} }, { required: ['url'] })] },
    object({ id: {}, url: {} }, { description: 'Give the arguments in one of these forms: (id) or (url).' }),
  ],
])('%s is repaired, and the repair is named', (_problem, given, expected) => {
  const { definition, repairs, withheld } = repaired(given);
  expect([definition.inputSchema, repairs.length > 0, withheld]).toEqual([expected, true, undefined]);
});

test('a recursive schema keeps its references', () => {
  const tree = object(
    { root: { $ref: '#/$defs/node' } },
    { $defs: { node: object({ next: { $ref: '#/$defs/node' } }) } },
  );
  expect(repaired(tree).definition.inputSchema).toEqual(tree);
});

test('an output schema loses its draft-07 mark, and one that clients would reject is left out', () => {
  const outputOf = (outputSchema) =>
    repairTool({ name: 'tool', inputSchema: object({}), outputSchema }).definition.outputSchema;
  expect(outputOf(object({}, { $schema: DRAFT_7 }))).toEqual(object({}));
  expect([outputOf({ type: 'array' }), outputOf(object({ a: { pattern: '(?P<x>' } }))]).toEqual([undefined, undefined]);
});

test.each([
  [{ type: 'array' }, 'root has the type "array"'],
  [object({ a: { type: 'text' } }), 'the type "text"'],
  [object({ a: { $ref: '#/nowhere' } }), 'does not define'],
  [object({ a: { $ref: 'https://example.com/a.json' } }), 'outside schema'],
])('%j is withheld, with the reason', (given, reason) => {
  expect(repaired(given).withheld).toContain(reason);
});

const keywords = (schema, value) => ({
  type: value(fc.constantFrom('object', 'array', 'string', 'integer')),
  const: fc.constantFrom(1, 'x'),
  minimum: value(fc.constant(1)),
  enum: value(fc.constant([1, 'x'])),
  pattern: value(fc.constant('^x')),
  nullable: value(fc.constant(true)),
  required: value(fc.subarray(['a', 'b'])),
  properties: value(fc.dictionary(fc.constantFrom('a', 'b'), schema, { maxKeys: 2, noNullPrototype: true })),
  items: value(fc.oneof(schema, fc.array(schema, { minLength: 1, maxLength: 2 }))),
  anyOf: value(fc.array(schema, { minLength: 1, maxLength: 2 })),
  $ref: value(fc.constant('#/$defs/word')),
});
const schemas = (value) =>
  fc.letrec((tie) => ({
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.constant({}),
      fc.record(keywords(tie('schema'), value), { requiredKeys: [], noNullPrototype: true }),
    ),
  })).schema;
const $defs = { word: { type: 'string' } };

test('a repaired argument accepts exactly what it did before', async () => {
  const value = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(0, 1, 'x', null),
      fc.array(tie('any'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b'), tie('any')),
    ),
  })).any;
  await fc.assert(
    fc.property(
      schemas((sound) => sound),
      fc.array(value, { minLength: 10 }),
      (schema, values) => {
        const before = object({ a: schema }, { $defs });
        const [old, fresh] = [
          [before, '2019-09'],
          [repaired(before).definition.inputSchema, '2020-12'],
        ].map(([each, draft]) => new Validator(JSON.parse(JSON.stringify(each)), draft));
        for (const a of values) expect(fresh.validate({ a }).valid).toBe(old.validate({ a }).valid);
      },
    ),
    { seed: 11, numRuns: 300 },
  );
});

test('whatever a server lists, a tool is withheld or the 1.x SDK accepts it', async () => {
  const junk = fc.constantFrom(null, true, 3, 'x', [], {}, [1]);
  const schema = schemas((sound) => fc.oneof({ arbitrary: sound, weight: 8 }, { arbitrary: junk, weight: 1 })).map(
    (each) => ({ ...each, $defs }),
  );
  const tool = fc.record(
    {
      inputSchema: fc.oneof(schema, junk),
      outputSchema: fc.oneof(schema, junk),
      description: junk,
      annotations: junk,
      execution: fc.oneof(junk, fc.record({ taskSupport: junk })),
    },
    { requiredKeys: [] },
  );
  const compiler = new AjvJsonSchemaValidator();
  await fc.assert(
    fc.property(tool, (given) => {
      const { definition, withheld } = repairTool({ name: 'tool', ...JSON.parse(JSON.stringify(given)) });
      if (withheld) return;
      expect(ToolSchema.safeParse(definition).error).toBeUndefined();
      if (definition.outputSchema) compiler.getValidator(definition.outputSchema);
    }),
    { seed: 12, numRuns: 1500 },
  );
});
