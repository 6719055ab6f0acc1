import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { textLines } from './text.ts';

// Stdout is no terminal here, so there are no styles, and any control character would be the server's.
const shown = async (text: string, mimeType?: string, width = 40) =>
  (await textLines(text, mimeType, width)).join('\n');

test('no text, as JSON, as Markdown or as it is, leaves a control character', async () => {
  const pieces = [
    '\u001B[2J',
    '\u009B',
    '\r',
    '\u0007',
    '&#27;',
    '&#13;',
    '\n',
    '\n\n',
    '# ',
    '- ',
    '> ',
    '**',
    '`',
    '```',
    '|',
    '|---|',
    '[',
    '](',
    ')',
    ']: ',
    '![',
    '[^',
    '<a ',
    '>',
    'a',
    ' ',
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 25 });
  await fc.assert(
    fc.asyncProperty(text, text, async (one, other) => {
      const data = JSON.stringify({ [one]: [{ [other]: one }], list: [one, other], deep: { [other]: [[one]] } });
      const all = [await shown(one), await shown(one + other, 'text/markdown'), await shown(data)];
      expect(all.join('')).not.toMatch(/[^\P{Cc}\n\t]/u);
    }),
    { seed: 10, numRuns: 200 },
  );
});

test('records are a table where that fits, and a tree where it does not', async () => {
  const text = JSON.stringify({
    rooms: [
      { name: '寝室', on: true },
      { name: 'Living room', on: null },
    ],
    tags: ['a', 'b'],
  });
  expect(await shown(text)).toBe('rooms\n   name         on\n   寝室         true\n   Living room  null\ntags  a, b');
  expect(await shown(text, undefined, 15)).toContain('rooms\n├─ 0\n│  ├─ name  寝室\n│  └─ on    true\n└─ 1');
});

test('Markdown is laid out, and a link shows where it leads', async () => {
  const text = '## Steps\n\n1. See [this](https://example.com)\n2. Run `it`\n\n| a | b |\n|---|---|\n| one | two |';
  expect(await shown(text)).toBe('Steps\n\n1. See this (https://example.com)\n2. Run it\n\na    b\none  two');
});

test.each(['{"id": 12345678901234567890}', '# A comment\nx = a ** b\ny = __name__', '[not JSON'])(
  '%j is left as it is',
  async (text) => expect(await shown(text)).toBe(text),
);
