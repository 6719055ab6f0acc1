import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { repairTool } from '../../app/gateway/inventory/repair-tool.ts';
import { startDouble } from '../kit/http/testing/double.ts';
import { documentWith, openDocument } from './testing/open.ts';
import { SHOP_DOCUMENT } from './testing/shop.ts';

const host = await startDouble(() => ({ json: { type: 'boolean' } }));
const warn = vi.spyOn(console, 'error').mockImplementation(() => {});
beforeEach(() => {
  host.reset();
  warn.mockClear();
});
afterAll(() => host.close());

async function toolsOf(document, settings, others) {
  await using server = await openDocument(document, { base_url: host.url, ...settings }, others);
  return (await server.client.listTools()).tools;
}
const taking = (schema, rest) => documentWith({ parameters: [{ name: 'p', in: 'query', schema }] }, rest);
const argumentOf = async (...given) => (await toolsOf(...given))[0].inputSchema.properties.p;

const yaml = readFileSync(SHOP_DOCUMENT, 'utf8');
const json = JSON.stringify(parse(yaml), null, 2);

test.each([
  ['JSON', json],
  ['JSON with a mark, a comment and a last comma', `\uFEFF// Ours\n${json.replace(/\n}$/, ',}')}`],
  ['UTF-16 with CRLF', Buffer.from(`\uFEFF${yaml.replaceAll('\n', '\r\n')}`, 'utf16le')],
  [
    'YAML with loose spellings',
    yaml.replace('in: query', 'in: Query').replace('minLength: 1', "minLength: '1'").replace('integer', 'Integer'),
  ],
  ['YAML with a bare version', yaml.replace('3.0.3', '3.0')],
])('%s reads like the clean YAML', async (_form, document) => {
  expect(await toolsOf(document)).toEqual(await toolsOf(yaml));
});

test.each([
  ['', 'is empty'],
  ['<!doctype html><title>Swagger UI</title>', 'is a web page'],
  ['{\n"openapi": "3.0.0",\n"paths": {', 'line 3, is not valid JSON'],
  ['openapi: 3.0.0\npaths: [\nx: "', /is not valid YAML: .* at line 3/],
  ['{"info": {}}', 'has no "openapi" or "swagger" field'],
  ['swagger: "1.2"', 'is of version 1.2'],
  ['openapi: 3.1.0', 'no operation to offer'],
])('%j is refused', async (document, problem) => {
  await expect(toolsOf(document)).rejects.toThrow(problem);
});

test('a document is refused if it is too large, missing, or names no server', async () => {
  await expect(toolsOf(Buffer.alloc(32 * 2 ** 20 + 1))).rejects.toThrow('over the limit of 32 MiB');
  host.queue({ status: 404 });
  await expect(toolsOf('', { document: `${host.url}/none` })).rejects.toThrow(/HTTP 404.*Check document/);
  await expect(toolsOf(yaml, { base_url: undefined })).rejects.toThrow('Set base_url');
});

test('names are distinct and short, and stay the same when fewer are chosen', async () => {
  const document = {
    openapi: '3.1.0',
    paths: {
      '/a': { get: { operationId: 'a/b' }, put: { operationId: 'a.b' }, post: { operationId: 'x'.repeat(99) } },
    },
  };
  const names = (await toolsOf(document)).map(({ name }) => name);
  expect(new Set(names.filter((name) => /^\w{1,64}$/.test(name))).size).toBe(3);
  expect((await toolsOf(document, { operations: ['a/b'] }))[0].name).toBe(names[0]);
});

test.each([
  [
    { type: 'string', enum: ['a', 1], nullable: true, example: 'a', xml: {} },
    { type: ['string', 'null'], enum: ['a', '1', null], examples: ['a'] },
  ],
  [{ maximum: 5, exclusiveMaximum: true, pattern: '(?i)\\A' }, { exclusiveMaximum: 5 }],
  [{ oneOf: [{ type: 'integer' }, { type: 'number' }] }, { anyOf: [{ type: 'integer' }, { type: 'number' }] }],
  [
    { type: ['array', 'null'], prefixItems: [{ const: 1 }], items: false },
    { type: ['array', 'null'], prefixItems: [{ const: 1 }], items: false },
  ],
  [
    { properties: { nullable: {}, id: { readOnly: true } }, required: ['id', 'nullable'] },
    { properties: { nullable: {} }, required: ['nullable'] },
  ],
])('the schema %j becomes %j', async (schema, expected) => {
  expect(await argumentOf(taking(schema))).toEqual(expected);
});

test('any schema gives a tool that the hub can offer', async () => {
  const key = fc.constantFrom(
    'type',
    'items',
    'properties',
    'required',
    'enum',
    'oneOf',
    'allOf',
    'not',
    'nullable',
    'minimum',
    'pattern',
    '$ref',
  );
  const leaf = fc.constantFrom(null, true, 1, 'array', '(', '#/any', '#/none', '#/%');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 4 }),
    ),
  }));
  const schemas = await fc.sample(fc.dictionary(key, value, { maxKeys: 5 }), { seed: 9, numRuns: 150 });
  const paths = schemas.map((schema, index) => [
    `/${index}`,
    { get: { parameters: [{ name: 'p', in: 'query', schema }] } },
  ]);
  const tools = await toolsOf({
    openapi: '3.0.0',
    paths: Object.fromEntries(paths),
    any: { items: { $ref: '#/any' } },
  });
  expect(tools.filter((tool) => !repairTool(tool).withheld)).toHaveLength(150);
});

test('an operation is left out if a parameter has no place', async () => {
  await expect(toolsOf(documentWith({ parameters: [{ name: 'p', in: 'url' }] }))).rejects.toThrow('no operation');
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('act is left out: the parameter "p" is in "url"'));
});

describe('a reference', () => {
  test('is followed through files in the folder, pointers and anchors', async () => {
    const others = {
      'parts/a b.yaml': 'x/y: { $ref: "../last.json#end" }',
      'last.json': [{ $anchor: 'end', type: 'integer' }],
    };
    expect(await argumentOf(taking({ $ref: 'parts/a%20b.yaml#/x~1y', title: 'Own' }), {}, others)).toEqual({
      type: 'integer',
      title: 'Own',
    });
  });

  test.each([
    ['a URL', () => `${host.url}/schema.json`],
    ['a file outside the folder', () => '../outside.json'],
  ])('to %s is followed only when that is asked for', async (_what, reference) => {
    const [document, others] = [taking({ $ref: reference() }), { '../outside.json': { type: 'boolean' } }];
    expect(await argumentOf(document, {}, others)).toEqual({});
    expect(host.requests).toEqual([]);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('because follow_references is off'));
    expect(await argumentOf(document, { follow_references: true }, others)).toEqual({ type: 'boolean' });
  });

  test('from a URL to a file is never followed', async () => {
    host.queue({ json: taking({ $ref: `${pathToFileURL(SHOP_DOCUMENT)}#/components/schemas/Item` }) });
    expect(await argumentOf('', { document: host.url, follow_references: true })).toEqual({});
  });

  test('that leads nowhere costs only its own operation', async () => {
    const paths = { '/a': { get: { parameters: [{ $ref: '#/loop' }] }, put: {} }, '/b': { $ref: '#/none' } };
    expect(await toolsOf({ openapi: '3.1.0', paths, loop: { $ref: '#/loop' } })).toMatchObject([{ name: 'put_a' }]);
    expect(warn.mock.calls.flat()).toEqual([
      '/b is left out: #/none is not defined.',
      'get_a is left out: #/loop refers to itself.',
    ]);
  });
});
