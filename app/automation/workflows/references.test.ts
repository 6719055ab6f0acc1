// biome-ignore-all lint/suspicious/noTemplateCurlyInString: references are written that way.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../../errors.ts';
import { escaped, filled, partsOf, referencesIn } from './references.ts';
import { valueAt } from './step-result.ts';

const SEEDED = { seed: 10, numRuns: 300 };
const INHERITED = ['__proto__', 'constructor', 'prototype', 'toString', 'length'];
const from = (data) => (reference) => valueAt(data, reference);
const pieces = fc.constantFrom('$', '${', '}', '{', 'steps', 'inputs', '.a', '[0]', '["', '"]', '\\', ' ', '\n', 'é');
const awkwardText = fc.array(pieces, { maxLength: 12 }).map((each) => each.join(''));

test.each([
  ['${steps.a.n}', 7],
  ['${ steps.a.list.1 }', { 'a.b}': null }],
  ['${steps.a.list[1]["a.b}"]}', null],
  ['${steps.a.n} of ${steps.a.list}', '7 of ["x",{"a.b}":null}]'],
  ['$${HOME} costs $$${steps.a.n}, or $$ {', '${HOME} costs $7, or $$ {'],
])('%s gives %j', (text, value) => {
  expect(filled(text, from({ n: 7, list: ['x', { 'a.b}': null }] }))).toEqual(value);
});

test.each(['${HOME}', '${steps}', '${inputs.a + 1}', '${inputs.a()}', '${inputs.a', '${stepsx.a}', '${inputs.a[b]}'])(
  '%s is refused, with how to write one',
  (text) => expect(() => partsOf(text)).toThrow(/is not a reference\. Write \$\{inputs\.NAME\}/),
);

test.each(INHERITED)('%s is a plain key', (key) => {
  const text = `\${steps.a.${key}}`;
  for (const data of [{}, [], 'text', 3, null]) expect(() => filled(text, from(data))).toThrow('has no value');
  const given = JSON.parse(`{"${key}": "${text}"}`);
  const result = filled(given, from(JSON.parse(`{"${key}": {"polluted": true}}`)));
  expect([JSON.stringify(result), result.polluted]).toEqual([`{"${key}":{"polluted":true}}`, undefined]);
});

test('any path finds the value at its end, which is never read as a reference itself', async () => {
  const keys = fc.array(fc.oneof(fc.string(), awkwardText, fc.constantFrom(...INHERITED)), { maxLength: 4 });
  await fc.assert(
    fc.property(keys, fc.oneof(awkwardText, fc.jsonValue()), (path, value) => {
      const data = path.reduceRight((inner, key) => Object.fromEntries([[key, inner]]), value);
      const text = `\${steps.a${path.map((key) => `[${JSON.stringify(key)}]`).join('')}}`;
      expect(filled([text], from(data))[0]).toBe(value);
    }),
    SEEDED,
  );
});

test('escaped text holds no reference, and comes back as it was', async () => {
  await fc.assert(
    fc.property(awkwardText, (text) => {
      const value = { text, list: [text] };
      expect([referencesIn(escaped(value)), filled(escaped(value), from({}))]).toEqual([[], value]);
    }),
    SEEDED,
  );
});

test('any text is either read or refused in words', async () => {
  await fc.assert(
    fc.property(awkwardText, (text) => {
      try {
        for (const reference of referencesIn(text)) expect(text).toContain(reference.text);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    }),
    SEEDED,
  );
});
