import { expect, test } from 'vitest';
import { excerpt } from './excerpt.ts';

test('an excerpt has all of a token or none of it, wherever it is cut', () => {
  const text = 'bad token s3cr3t-t0k3n given';
  const cuts = Array.from({ length: text.length + 1 }, (_, length) => excerpt(text, length));
  expect([...new Set(cuts)]).toEqual(['…', 'bad…', 'bad token…', 'bad token s3cr3t-t0k3n…', text]);
});
