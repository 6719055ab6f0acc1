import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { toolArguments } from './tool-arguments.ts';

const properties = {
  text: { type: 'string' },
  ratio: { type: 'number' },
  on: { type: 'boolean' },
  tags: { type: 'array', items: { type: 'string' } },
  filter: { type: 'object' },
  maybe: { anyOf: [{ type: 'integer' }, { type: 'null' }] },
};
const read = (...words) => toolArguments(words, { properties });

test('any arguments come back as they were written', async () => {
  const values = {
    text: fc.string(),
    ratio: fc.double({ noNaN: true, noDefaultInfinity: true }),
    on: fc.boolean(),
    tags: fc.array(fc.string()),
    filter: fc.dictionary(fc.string(), fc.integer()),
    maybe: fc.option(fc.integer()),
  };
  await fc.assert(
    fc.property(fc.record(values, { requiredKeys: [] }), (given) => {
      const words = Object.entries(given).map(
        ([name, value]) => `--${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
      );
      expect(JSON.stringify(read(...words))).toBe(JSON.stringify(given));
    }),
    { seed: 4, numRuns: 300 },
  );
});

test('a list can be given an item at a time, and a switch needs no value', () => {
  expect(read('--tags', '1', '--on', '--tags', 'two', '--ratio', '.5')).toEqual({
    tags: ['1', 'two'],
    on: true,
    ratio: 0.5,
  });
});

test.each([
  [['--txet', 'a'], 'no argument "txet". Its arguments are: --text, --ratio'],
  [['--text'], '--text needs a value'],
  [['--maybe', '1.5'], 'takes integer or null, not "1.5"'],
  [['--filter', '{a:1}'], 'takes object'],
  [['stray'], '"stray" belongs to no argument'],
])('%j is refused', (words, message) => {
  expect(() => read(...words)).toThrow(message);
});
