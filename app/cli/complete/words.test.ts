import { execFileSync } from 'node:child_process';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitAtCursor, splitWords, typedAs } from './words.ts';

test('a completed value reads back as itself, here and in sh', async () => {
  const values = await fc.sample(fc.string({ unit: 'grapheme-ascii', minLength: 1 }), { seed: 10, numRuns: 200 });
  const typed = values.flatMap((value) =>
    [undefined, "'", '"'].flatMap((open) => {
      const text = typedAs(value, open);
      return text === undefined ? [] : { value, word: `${open ?? ''}${text}${open ?? ''}` };
    }),
  );
  const [line, wanted] = [typed.map(({ word }) => word).join(' '), typed.map(({ value }) => value)];
  expect(splitWords(line).map(({ value }) => value)).toEqual(wanted);
  expect(execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })).toBe(`${wanted.join('\n')}\n`);
});

test.each([
  ['a b', ['a'], { value: 'b' }],
  ['a b ', ['a', 'b'], { value: '' }],
  ['a b\\ ', ['a'], { value: 'b ' }],
  ['a --x="b ', ['a'], { value: '--x=b ', open: '"' }],
])('%j is split at its end', (line, before, current) => {
  expect(splitAtCursor(line)).toMatchObject({ before, current });
});
