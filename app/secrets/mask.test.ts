import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mask } from './mask.ts';

function maskOf(secret) {
  const mask = new Mask();
  mask.add(secret);
  return mask;
}

test('a secret is hidden as it is, in JSON, in JSON within JSON and in a URL, and a cut leaves none of it', async () => {
  const secrets = fc
    .string({ unit: fc.constantFrom('Q', 'Ж', '"', '\\', '/', '$&', ' ') })
    .map((middle) => `QQ${middle}QQ`);
  await fc.assert(
    fc.property(secrets, fc.nat(200), (secret, length) => {
      const text = [
        secret,
        JSON.stringify(secret),
        JSON.stringify(JSON.stringify(secret)),
        encodeURIComponent(secret),
      ].join(' and ');
      expect(maskOf(secret).text(text)).not.toContain('Q');
      expect(maskOf(secret).start(text, length)).not.toContain('Q');
    }),
    { seed: 5, numRuns: 500 },
  );
});

test.each([
  ['Bearer abcd1234', 'abcd1234'],
  ['{"headers": {"Authorization": "Bearer abcd1234"}, "host": "kept"}', 'abcd1234'],
  ['postgres://me:abcd1234@kept/db', 'abcd1234'],
  ['first line\nabcd1234', 'abcd1234'],
])('the telling part of %j is hidden by itself too', (secret, part) => {
  expect(maskOf(secret).text(`kept ${part}`)).toBe('kept [secret]');
});

test('keys and numbers are masked in a value, and a very short secret blanks nothing', () => {
  expect(maskOf('4711').value({ 4711: [4711, 'pin 4711', 1] })).toEqual({
    '[secret]': ['[secret]', 'pin [secret]', 1],
  });
  expect(maskOf('a').text('banana')).toBe('banana');
});
