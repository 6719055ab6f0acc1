import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../errors.ts';
import { holds, metricsIn, metricsNow } from './metric-condition.ts';

const NAMES = ['pm25', 'voc', 'no2'];
const METRICS = NAMES.map((name) => ({ name }));
const reading = (values) => NAMES.map((name) => ({ name, value: values[name] ?? null }));
const OPERATORS = {
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

const small = fc.integer({ min: -2, max: 2 });
const gap = fc.constantFrom('', ' ', '\n ');
const word = (text) => fc.mixedCase(fc.constant(text));
/** A condition's text with only the brackets that it needs, how closely it binds, and what it means. */
const { condition } = fc.letrec((tie) => {
  const within = (part, binding) => (part.binding < binding ? `(${part.text})` : part.text);
  const joined = (name, binding, join) =>
    fc.tuple(tie('condition'), word(name), tie('condition')).map(([one, sign, other]) => ({
      binding,
      text: `${within(one, binding)} ${sign} ${within(other, binding)}`,
      means: (values) => join(one.means(values), other.means(values)),
    }));
  const comparison = fc
    .tuple(fc.constantFrom(...NAMES).chain(word), gap, fc.constantFrom(...Object.keys(OPERATORS)), small)
    .map(([name, space, operator, limit]) => ({
      binding: 3,
      text: [name, operator, limit].join(space),
      means: (values) => OPERATORS[operator](values[name.toLowerCase()], limit),
    }));
  const not = fc.tuple(word('not'), tie('condition')).map(([sign, part]) => ({
    binding: 2,
    text: `${sign} ${within(part, 2)}`,
    means: (values) => !part.means(values),
  }));
  return {
    condition: fc.oneof(
      { maxDepth: 4 },
      comparison,
      not,
      joined('and', 1, (a, b) => a && b),
      joined('or', 0, (a, b) => a || b),
    ),
  };
});
const values = fc.record({ pm25: small, voc: small, no2: small });

test('a condition means what it says, in any letter case', async () => {
  await fc.assert(
    fc.property(condition, values, ({ text, means }, given) => {
      expect(holds(text, reading(given))).toBe(means(given));
    }),
    { seed: 7, numRuns: 400 },
  );
});

test('no answer depends on a missing reading', async () => {
  await fc.assert(
    fc.property(condition, values, fc.constantFrom(...NAMES), ({ text, means }, given, missing) => {
      expect([null, means(given)]).toContain(holds(text, reading({ ...given, [missing]: null })));
      expect(holds(text, reading({}))).toBeNull();
    }),
    { seed: 8, numRuns: 400 },
  );
});

test('any other text is refused with the metrics, or is a condition over them', async () => {
  const pieces = [
    'pm25',
    'voc',
    ' ',
    '>',
    '=',
    '5',
    '(',
    ')',
    ' and ',
    'NOT ',
    '"',
    ';',
    'process.exit()',
    '__proto__',
  ];
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 9 }), (chosen) => {
      const text = chosen.join('');
      try {
        metricsIn(text, METRICS);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        return void expect(error.nextStep).toBe('The metrics are: pm25, voc, no2.');
      }
      expect(holds(text, reading({ pm25: 1, voc: 1 }))).toBeTypeOf('boolean');
    }),
    { seed: 9, numRuns: 1000 },
  );
});

test.each([
  ['NOT voc > 5', null],
  ['voc != 5', null],
  ['pm25 > 50 AND NOT voc > 5', null],
  ['PM2.5>50 or voc>5', true],
  ['not(pm25<50.5)and(pm25<1e3)', true],
])('with only pm25 at 80, %s is %s', (text, expected) => {
  expect(holds(text, reading({ pm25: 80 }))).toBe(expected);
});

test.each([
  ['radon > 1', 'There is no metric "radon".'],
  ['constructor > 1', 'There is no metric "constructor".'],
  ['(pm25 > 1', 'a bracket is not closed'],
  ['pm25 > 1)', 'a bracket is closed that was not opened'],
  ['pm25 > 1 && voc > 1', 'AND or OR is missing before "&& voc > 1"'],
  ['pm25 > 1 AND', 'a comparison is missing'],
  ['pm25 > 1,5', '> needs a number, not 1,5'],
  ['pm25 = high', 'pm25 can only be compared with a number'],
  ['('.repeat(1000), 'a comparison is missing'],
  [`pm25 > 1${' '.repeat(993)}`, 'limited to 1,000 characters'],
])('refusal %#', (text, reason) => {
  expect(() => metricsIn(text, METRICS)).toThrow(reason);
});

test('a reading counts only while its device is online and it is fresh', () => {
  const metrics = [{ name: 'voc', reading: 'vocIndex', label: 'VOC', unit: '' }];
  const state = { online: true, readings: [{ key: 'vocIndex', value: 6 }], readingsFreshUntil: '2999-01-01T00:00:00Z' };
  const changes = [{}, { online: false }, { readings: [] }, { readingsFreshUntil: '2001-01-01T00:00:00Z' }];
  expect(changes.map((change) => metricsNow(metrics, { ...state, ...change })[0].value)).toEqual([6, null, null, null]);
});
