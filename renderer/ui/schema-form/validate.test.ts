import { expect, test } from 'vitest';
import { errorAt } from './pointer.ts';
import { validate } from './validate.ts';

const text = { type: 'string' };

test('each field gets its own message, under a plain pointer', () => {
  const schema = {
    properties: {
      speed: { $ref: '#/$defs/speed' },
      'é/x y': { items: { type: 'integer' } },
      mode: { enum: ['a', 'b'] },
      day: { format: 'date' },
      code: { pattern: '^[A-Z]+$' },
    },
    required: ['name'],
    additionalProperties: false,
    $defs: { speed: { maximum: 10 } },
  };
  expect(validate(schema, { speed: 11, 'é/x y': [1, 1.5], mode: 'c', day: 'soon', code: 'a', other: 1 })).toEqual({
    '/name': 'Required.',
    '/speed': 'Must be at most 10.',
    '/é~1x y/1': 'Must be a whole number.',
    '/mode': 'Must be a or b.',
    '/day': 'Must be a date, such as 2030-01-31.',
    '/code': 'Must match the pattern ^[A-Z]+$',
    '/other': 'Not allowed here. Remove it.',
  });
});

test('a union reports the branch that was meant', () => {
  const branch = (kind, key) => ({
    properties: { kind: { const: kind }, [key]: text },
    required: [key],
    additionalProperties: false,
  });
  expect(validate({ oneOf: [branch('a', 'x'), branch('b', 'y')] }, { kind: 'b' })).toEqual({ '/y': 'Required.' });
  expect(validate({ anyOf: [{ type: 'null' }, { type: 'number', minimum: 1 }] }, 0)).toEqual({
    '': 'Must be at least 1.',
  });
  expect(validate({ anyOf: [text, { type: 'null' }] }, 0)).toEqual({ '': 'Must be text.' });
  expect(validate({ oneOf: [text, text, { type: 'null' }] }, 'a')).toEqual({
    '': 'Must fit exactly one of the allowed forms.',
  });
});

test('a rule that cannot be applied leaves the others in force', () => {
  const schema = {
    properties: {
      a: { $ref: '#/missing' },
      b: { pattern: '(' },
      c: { pattern: '^(a+)+$' },
      d: { not: { pattern: '^(b+)+$' } },
    },
    required: ['e'],
  };
  expect(validate(schema, { a: 1, b: 'x', c: `${'a'.repeat(80)}!`, d: 'x' })).toEqual({ '/e': 'Required.' });
});

test('an endless or explosive schema is left to the server', () => {
  const $defs = Object.fromEntries(
    Array.from({ length: 60 }, (_, n) => [n, { allOf: [{ $ref: `#/$defs/${n + 1}` }, { $ref: `#/$defs/${n + 1}` }] }]),
  );
  for (const schema of [{ $ref: '#' }, { $ref: '#/$defs/0', $defs }, { required: 5 }, null])
    expect(validate(schema, {})).toEqual({});
});

test('OpenAPI spellings are understood', () => {
  expect(validate({ type: 'string', nullable: true }, null)).toEqual({});
  expect(validate({ minimum: 5, exclusiveMinimum: true }, 5)).toEqual({ '': 'Must be more than 5.' });
});

test('properties may be named like keywords', () => {
  const schema = { properties: { pattern: text, not: text, id: text } };
  expect(Object.keys(validate(schema, { pattern: 1, not: 1, id: 1 }))).toEqual(['/pattern', '/not', '/id']);
});

test('an error with no field of its own surfaces on the nearest one', () => {
  expect(errorAt({ '/a/b/0': 'Required.' }, '/a')).toBe('b.0: Required.');
  expect(errorAt({ '/a/b/0': 'Required.', '/ab': 'Required.' }, '/a', ['b'])).toBeUndefined();
});
