import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLines, toLines } from './argument-lines.ts';

test('any arguments come back from their lines unchanged', async () => {
  const arg = fc.string({ unit: fc.constantFrom('a', '1', ' ', '"', '\\', 'n', '\n', '\r', '\t', '\u00a0', '😀') });
  await fc.assert(
    fc.property(fc.array(arg), (args) => {
      expect(fromLines(toLines(args))).toEqual(args);
    }),
    { seed: 4, numRuns: 500 },
  );
});

test('typed lines are taken as they are, without blank lines or stray spaces', () => {
  expect(fromLines(' --root \n\nC:\\My files\\new\n{"a": 1}\n')).toEqual(['--root', 'C:\\My files\\new', '{"a": 1}']);
});
