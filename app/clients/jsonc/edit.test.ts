import * as fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { removeValue, setValue } from './edit.ts';
import { readValue } from './outline.ts';
import { checkSyntax, isStrictJson } from './syntax.ts';

const RUNS = { seed: 20_261, numRuns: 500 };
const SPACES = ['', ' ', '\t', '\n', '\r\n', '\r', '\n    ', '  \n\t'];
const COMMENTS = ['/* §§, } */', '/* §§\n// */', '// §§ "a": {,\n', '// §§ /*\r\n'];

/** Objects with members under "map", and any trivia between any two tokens. */
function documents(tolerant) {
  const gap = fc.array(fc.constantFrom(...SPACES, ...(tolerant ? COMMENTS : [])), { maxLength: 3 });
  const padded = (token) => fc.tuple(gap, token, gap).map((parts) => parts.flat().join(''));
  // A comment inside a member goes with it, so these are not marked for counting.
  const colon = padded(fc.constant(':')).map((text) => text.replaceAll('§§', ''));
  const member = (key, value) => padded(fc.tuple(key, colon, value).map((parts) => parts.join('')));
  const ending = tolerant
    ? fc.oneof(
        fc.constant(''),
        gap.map((parts) => `,${parts.join('')}`),
      )
    : fc.constant('');
  const object = (members) => fc.tuple(members, ending).map(([list, end]) => `{${list.flat().join(',')}${end}}`);
  const other = member(
    fc.constantFrom('"a"', '"\\u0061"', '"b"', '"é //"'),
    fc.constantFrom('1.0', 'null', '"/*,}"', '[ {"map": 1} ]', '{"a":{}}'),
  );
  const others = fc.array(other, { maxLength: 2 });
  const map = member(fc.constant('"map"'), object(fc.tuple(other, others)));
  return padded(object(fc.tuple(others, fc.array(map, { minLength: 1, maxLength: 2 }), others)));
}

const anyDocument = fc.oneof(documents(true), documents(false));
const values = fc.record({ command: fc.string({ unit: 'binary' }), args: fc.array(fc.string()) });

function expectSound(before, after, expected) {
  checkSyntax(after);
  expect(parse(after)).toEqual(expected);
  expect(after.split('§§')).toHaveLength(before.split('§§').length);
  if (isStrictJson(before)) expect(JSON.parse(after)).toEqual(expected);
}

describe('for any document', () => {
  it('adding a member and removing it gives the same text', async () => {
    const property = fc.property(anyDocument, values, (text, value) => {
      const added = setValue(text, ['map', 'ours'], value);
      expectSound(text, added, { ...parse(text), map: { ...parse(text).map, ours: value } });
      expect(readValue(added, ['map', 'ours'])).toEqual(value);
      expect(removeValue(added, ['map', 'ours'])).toBe(text);
    });
    await fc.assert(property, RUNS);
  });

  it('creating the objects on the way and removing them gives the same text', async () => {
    const property = fc.property(anyDocument, values, (text, value) => {
      const added = setValue(text, ['new', 'ours'], value);
      expectSound(text, added, { ...parse(text), new: { ours: value } });
      expect(removeValue(added, ['new'])).toBe(text);
    });
    await fc.assert(property, RUNS);
  });

  it('replacing or removing any member keeps the others and every comment', async () => {
    const property = fc.property(anyDocument, fc.constantFrom('a', 'b'), values, (text, key, value) => {
      const { [key]: _, ...rest } = parse(text).map;
      expectSound(text, removeValue(text, ['map', key]), { ...parse(text), map: rest });
      expectSound(text, setValue(text, ['map', key], value), { ...parse(text), map: { ...rest, [key]: value } });
    });
    await fc.assert(property, RUNS);
  });
});

it.each([
  ['', '{\n  "m": {\n    "x": [\n      1\n    ]\n  }\n}\n'],
  ['{"m":{"a":0}}', '{"m":{"a":0,"x":[1]}}'],
  ['{ "m": { "a": 0 } }', '{ "m": { "a": 0, "x": [1] } }'],
  ['{\r\n\t"m": {}\r\n}', '{\r\n\t"m": {\r\n\t\t"x": [\r\n\t\t\t1\r\n\t\t]\r\n\t}\r\n}'],
  ['{\n "m": {\n  "a": [0,0] // mine\n }\n}', '{\n "m": {\n  "a": [0,0], // mine\n  "x": [\n   1\n  ]\n }\n}'],
  ['{\n "m": {\n  "a": 0,\n },\n}', '{\n "m": {\n  "a": 0,\n  "x": [\n   1\n  ],\n },\n}'],
])('writes in the style of %j', (before, after) => {
  expect(setValue(before, ['m', 'x'], [1])).toBe(after);
});
