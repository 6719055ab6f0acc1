import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { exposedNames } from './names.ts';

const name = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.stringMatching(/^[ab_.-]{0,4}$/),
  fc.stringMatching(/^x{40,60}[ab]$/),
);
const toolsOf = (server) =>
  fc.uniqueArray(name, { maxLength: 12 }).map((names) => names.map((own) => ({ server, name: own })));

test('names are valid and distinct, and neither a later server nor the order of a list renames a tool', async () => {
  await fc.assert(
    fc.property(toolsOf('a'), toolsOf('a-b'), toolsOf('a_b'), (first, second, third) => {
      const names = exposedNames([...first, ...second, ...third]);
      for (const each of names) expect(each).toMatch(/^[A-Za-z][A-Za-z0-9_]{0,44}$/);
      expect(new Set(names).size).toBe(names.length);
      expect(exposedNames([...first, ...second])).toEqual(names.slice(0, first.length + second.length));
      expect(exposedNames(first.toReversed()).toReversed()).toEqual(names.slice(0, first.length));
    }),
    { seed: 9, numRuns: 300 },
  );
});
