import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { maskWith } from './masker.ts';

const rule = (details) => [{ fields: [], patterns: [], partly: false, ...details }];
const ALL = { patterns: ['email', 'card', 'token'] };
const TOKEN = `ghp_${'a1'.repeat(18)}`;

test.each([
  [ALL, 'Write to zoë.o+x@mail.example.com.', 'Write to [removed].'],
  [ALL, 'Card 4111-1111-1111-1111 123, order 1234567890123456', 'Card [removed] 123, order 1234567890123456'],
  [ALL, `Use ${TOKEN}.`, 'Use [removed].'],
  [ALL, '-----BEGIN PRIVATE KEY-----\nabc\n-----END PRIVATE KEY----- done', '[removed] done'],
  [{ ...ALL, partly: true }, 'ada@example.com 378282246310005', 'a•••@example.com ••••0005'],
  [{ patterns: ['/emp-\\d+/i'] }, 'EMP-12 left', '[removed] left'],
  [{ fields: ['date_of_birth'] }, '**Date of birth:** 1 May\nCity: Oslo', '**Date of birth:** [removed]\nCity: Oslo'],
  [{ fields: ['pin'] }, 'Found: {"pin": "12 34", "spin": 1', 'Found: {"pin": "[removed]", "spin": 1'],
  [
    { fields: ['owner.phone'] },
    '{"id":12345678901234567890,"phone":1,"owner":{"Phone":2}}',
    '{"id":12345678901234567890,"phone":1,"owner":{}}',
  ],
])('%j turns %j into %j', (details, text, expected) => {
  expect(maskWith(rule(details), { content: [{ type: 'text', text }] }).content[0].text).toBe(expected);
});

test("a field that shares a name with the protocol's own is removed only from data", () => {
  const image = { type: 'image', data: '4111111111111111', mimeType: 'image/png' };
  const result = {
    content: [{ type: 'text', text: 'Hello' }, image],
    structuredContent: { text: 'a', type: 'b', number: 4111111111111111 },
  };
  expect(maskWith(rule({ fields: ['text', 'type'], ...ALL }), result)).toEqual({
    ...result,
    structuredContent: { number: '[removed]' },
  });
});

test('wherever a value is planted, none of it is left, and data without it is unchanged', async () => {
  const planted = fc.constantFrom('ada@example.com', '4111 1111 1111 1111', TOKEN, { salary: 'SECRET' });
  const wrappers = fc.array(
    fc.constantFrom(
      (value) => [1, value],
      (value) => ({ inner: value }),
      JSON.stringify,
      (value) => (typeof value === 'string' && !/^[[{"]/.test(value) ? `see ${value}, then` : value),
    ),
    { maxLength: 4 },
  );
  const mask = rule({ fields: ['salary'], ...ALL });
  await fc.assert(
    fc.property(planted, wrappers, (value, steps) => {
      const resultWith = (innermost) => {
        const data = steps.reduce((inner, wrap) => wrap(inner), innermost);
        return { content: [{ type: 'text', text: JSON.stringify({ data }) }], structuredContent: { data } };
      };
      expect(JSON.stringify(maskWith(mask, resultWith(value)))).not.toMatch(/example|1111|a1a1|SECRET/);
      expect(maskWith(mask, resultWith('plain'))).toEqual(resultWith('plain'));
    }),
    { seed: 8, numRuns: 500 },
  );
});
