import * as fc from 'fast-check';

const SIGNS = [
  ...'{}[]",:\\#=\'&*!|>-.\n\r\t \0\uFEFF\u2028',
  '/*',
  '//',
  '"""',
  '<<: ',
  '---\n',
  '[[',
  '\\u12',
  '\uD800',
];

/** A sound text with a few pieces cut out, put in or repeated. That gets far deeper into a parser than noise does. */
export function mutated(sound: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.noBias(fc.nat(1e6)), fc.nat(12), fc.option(fc.constantFrom('', ...SIGNS)));
  return fc.tuple(sound, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) =>
    edits.reduce((last, [place, length, sign]) => {
      const at = place % (last.length + 1);
      if (sign === null) return last.slice(0, at + length) + last.slice(at);
      return last.slice(0, at) + sign + last.slice(sign ? at : at + length);
    }, text),
  );
}

/** Any JSON, with more than its share of what JavaScript trips over. */
export const awkwardJson = fc.oneof(
  fc.jsonValue({ maxDepth: 1 }),
  fc.constantFrom<unknown>(
    { toString: 1, valueOf: 1 },
    [{ toString: 1 }],
    JSON.parse('{"__proto__": {}}'),
    'constructor',
    '__proto__',
    1e308,
    -1,
    null,
  ),
);

/** A sound value with some of its parts, at any depth, replaced. */
export function misshapen(sound: unknown): fc.Arbitrary<unknown> {
  const parts =
    typeof sound !== 'object' || sound === null
      ? fc.constant(sound)
      : Array.isArray(sound)
        ? fc.tuple(...sound.map(misshapen))
        : fc.record(Object.fromEntries(Object.entries(sound).map(([key, part]) => [key, misshapen(part)])));
  return fc.oneof({ arbitrary: parts, weight: 5 }, { arbitrary: awkwardJson, weight: 1 });
}
