import { expect, test } from 'vitest';
import { z } from 'zod';
import { initialValue } from './initial-value.ts';
import { numberLimits, shapeOf } from './shape.ts';
import { pickVariant, variantLabels } from './variants.ts';

const shape = (schema) => shapeOf(schema, schema);
const text = { type: 'string' };
const titled = [
  { const: 'r', title: 'Red' },
  { const: 'g', title: 'Green' },
];
const choices = [
  { value: 'r', label: 'Red' },
  { value: 'g', label: 'Green' },
];

test.each([
  ['a titled choice', { type: 'string', oneOf: titled }, { kind: 'enum', choices }],
  ['enumNames', { enum: ['r', 'g'], enumNames: ['Red', 'Green'] }, { kind: 'enum', choices }],
  ['a titled multi-select', { type: 'array', items: { anyOf: titled } }, { kind: 'multi', choices }],
  [
    'a nullable union',
    { title: 'T', anyOf: [text, { type: 'null' }] },
    { kind: 'string', nullable: true, keywords: { title: 'T' } },
  ],
  ['a nullable type list', { type: ['integer', 'null'] }, { kind: 'number', integer: true, nullable: true }],
  ['a type list', { type: ['string', 'number'] }, { variants: [{ kind: 'string' }, { kind: 'number' }] }],
  ['a draft-07 tuple', { type: 'array', items: [text], additionalItems: false }, { prefix: [text], rest: undefined }],
  ['a 2020-12 tuple', { prefixItems: [text], items: text }, { prefix: [text], rest: text }],
  ['a map', { type: 'object', additionalProperties: text }, { kind: 'object', extra: text }],
  ['an escaped reference', { $ref: '#/$defs/a~1b%20c', $defs: { 'a/b c': text } }, { kind: 'string' }],
  ['an anchor', { $ref: '#it', $defs: { a: { $anchor: 'it', ...text } } }, { kind: 'string' }],
  ['any object', { type: 'object' }, { kind: 'json' }],
  ['a remote reference', { $ref: 'https://example.com/schema' }, { kind: 'json' }],
  ['a reference to itself', { $ref: '#' }, { kind: 'json' }],
  ['a union of itself', { anyOf: [{ $ref: '#' }, { $ref: '#' }] }, { kind: 'json' }],
])('%s gets its control', (_, schema, expected) => {
  expect(shape(schema)).toMatchObject(expected);
});

test('allOf joins properties and keeps the tighter limits', () => {
  const { properties } = shape({
    allOf: [
      { properties: { n: { type: 'number', minimum: 0, maximum: 5 } }, required: ['n'] },
      { properties: { n: { type: 'integer', minimum: 2, maximum: 9 }, s: text } },
    ],
  });
  expect(properties).toMatchObject([
    { key: 'n', required: true },
    { key: 's', required: false },
  ]);
  expect(shape(properties[0].schema).integer).toBe(true);
  expect(numberLimits(shape(properties[0].schema))).toEqual({ min: 2, max: 5 });
});

test('a tagged union is named and picked by its tag', () => {
  const schema = z.toJSONSchema(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('circle'), r: z.number() }),
      z.object({ kind: z.literal('box') }),
    ]),
  );
  expect(variantLabels(shape(schema), schema)).toEqual(['circle', 'box']);
  expect(pickVariant(shape(schema), { kind: 'box', r: 1 }, schema)).toBe(1);
  expect(pickVariant(shape(schema), undefined, schema, 1)).toBe(1);
});

test('a fresh form holds defaults and the frame of what is required', () => {
  const schema = z.object({
    name: z.string(),
    on: z.boolean(),
    quiet: z.boolean().optional(),
    speed: z.int().default(4),
    note: z.string().nullable().default(null),
    inner: z.object({ tag: z.literal('x') }),
    spare: z.object({ size: z.int().default(1) }).optional(),
    point: z.tuple([z.number().min(1), z.string()]),
  });
  expect(initialValue(z.toJSONSchema(schema, { io: 'input' }))).toStrictEqual({
    on: false,
    speed: 4,
    inner: { tag: 'x' },
    point: [1, ''],
  });
});

test('a schema that requires itself still has an end', () => {
  expect(initialValue({ properties: { next: { $ref: '#' } }, required: ['next'] })).toEqual({ next: {} });
});
