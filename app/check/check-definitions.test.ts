import { ListToolsResultSchema } from '@modelcontextprotocol/sdk/types.js';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkDefinitions } from './check-definitions.ts';

const input = (property, more = {}) => ({
  inputSchema: { type: 'object', properties: { a: { description: 'A.', ...property } }, ...more },
});
const tool = (changes = {}) => ({
  name: 'get',
  description: 'Gets.',
  annotations: { readOnlyHint: true },
  ...input({ type: 'string' }),
  ...changes,
});
const check = (tools, clients?: string[]) =>
  checkDefinitions({ server: 'lab', instructions: undefined, tools }, clients);
const summary = ({ findings }) => findings.map(({ level, rule }) => `${level} ${rule}`);

test('a sound tool has no findings, and its cost is counted', () => {
  expect(check([tool()])).toMatchObject({ passed: true, findings: [], notes: [], estimatedTokens: 31 });
});

test.each([
  ['rejected root-type', { inputSchema: undefined }, 'inputSchema'],
  ['rejected root-type', { outputSchema: { type: 'array', items: {} } }, 'outputSchema'],
  ['rejected field-type', { title: null }, 'title'],
  ['rejected field-type', input({}, { properties: { a: true } }), 'inputSchema/properties/a'],
  ['rejected root-choice', input({}, { anyOf: [{ required: ['a'] }] }), 'anyOf'],
  ['rejected output-draft', { outputSchema: { type: 'object', $schema: 'http://json-schema.org/draft-07/schema#' } }],
  [
    'rejected output-invalid',
    { outputSchema: { type: 'object', properties: { a: { pattern: '(?P<x>a)' } } } },
    'pattern',
  ],
  ['rejected array-items', input({ anyOf: [{ type: ['array', 'null'] }] }), '/properties/a/anyOf/0'],
  ['rejected references', input({ $ref: '#' }), '/properties/a'],
  ['rejected input-invalid', input({ type: 'array', items: [{ type: 'string' }] }), '/properties/a/items'],
  ['rejected input-invalid', input({ type: 'int' }), '/properties/a/type'],
  ['rejected argument-name', input({}, { properties: { 'a[]': { description: 'A.' } } }), '"a[]"'],
  ['rejected name-characters', { name: 'files.get' }],
  ['rejected name-missing', { name: undefined }, 'tool 1'],
  ['cut name-length', { name: 'x'.repeat(58) }, '61 characters'],
  ['cut schema-size', input({ description: 'é'.repeat(2500) }), 'bytes'],
  ['cut description-length', { description: 'x'.repeat(4097) }, '4097'],
  ['missing description', { description: ' ' }],
  ['missing argument-description', input({ description: undefined }), 'a'],
  ['missing annotations', { annotations: { title: 'Get' } }],
])('%s: %#', (found, changes, detail = '') => {
  const report = check([JSON.parse(JSON.stringify(tool(changes)))]);
  expect([...new Set(summary(report))]).toEqual([found]);
  expect(report.findings[0].places[0].detail ?? '').toContain(detail);
  expect(report.passed).toBe(!found.startsWith('rejected'));
});

test("a description in a branch counts as the argument's", () => {
  const anyOf = [{ type: 'string', description: 'A.' }, { type: 'null' }];
  expect(check([tool(input({ description: undefined, anyOf }))]).findings).toEqual([]);
});

test('data is not taken for a schema, and draft-07 is fine for input', () => {
  const named = { properties: { $ref: { description: 'A.', type: 'string' } }, default: { type: 'array', $ref: 1 } };
  const $schema = 'http://json-schema.org/draft-07/schema#';
  const report = check([tool(input({ type: 'object', ...named }, { $schema }))]);
  expect(report.findings).toEqual([]);
  expect(report.notes.map(({ rule }) => rule)).toEqual(['gemini-keywords', 'dropped-keywords']);
});

test('names and counts are judged over the whole list, for the clients that are asked about', () => {
  const many = Array.from({ length: 129 }, (_, index) => tool({ name: `t${index}` }));
  expect(check(many).findings.map(({ clients }) => clients[0].name)).toEqual(['VS Code', 'Cursor', 'Windsurf']);
  expect(check(many, ['cursor'])).toMatchObject({ passed: true, findings: [{ level: 'cut' }] });
  expect(summary(check([tool(), tool()]))).toEqual(['rejected name-twice']);
  expect(summary(check([tool({ name: 'a-b' }), tool({ name: 'a_b' })]))).toEqual(['cut names-alike']);
});

test('whatever the 1.x SDK refuses to list does not pass', async () => {
  const key = fc.constantFrom('type', 'properties', 'required', 'items', 'enum', '$ref', 'readOnlyHint', 'anyOf', 'a');
  const leaf = fc.constantFrom('object', 'array', '#', '#/a', null, true, 1);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const field = fc.constantFrom('name', 'title', 'description', 'inputSchema', 'outputSchema', 'annotations', 'icons');
  await fc.assert(
    fc.property(field, value, (name, given) => {
      const tools = [tool({ [name]: given })];
      expect(check(tools).passed && !ListToolsResultSchema.safeParse({ tools }).success).toBe(false);
    }),
    { seed: 10, numRuns: 500 },
  );
});
