import { expect, test } from 'vitest';
import { textViews } from './text-views.ts';

test.each([
  ['{"a": 1}', undefined, 'json'],
  ['{"id": 12345678901234567890}', undefined, 'plain'],
  ['[not json', undefined, 'plain'],
  ['2 * 3 * 4', undefined, 'plain'],
  ['# Title\n\nWords', undefined, 'markdown'],
  ['# a comment', 'text/x-python', 'plain'],
  ['Words', 'text/markdown', 'markdown'],
])('%j of type %s opens as %s', (text, mimeType, view) => {
  expect(textViews(text, mimeType).initial).toBe(view);
});

test.each([
  ['long', 'word '.repeat(20_000)],
  ['full of marks', '[a'.repeat(5000)],
  ['deeply nested', `${'- '.repeat(500)}a`],
])('text that is %s is not offered as Markdown', (_, text) => {
  expect(textViews(text, 'text/markdown').available).toEqual(['plain']);
});
