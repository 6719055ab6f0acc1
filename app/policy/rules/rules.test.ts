import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds, parseCondition } from './condition.ts';
import { Rules } from './rules.ts';
import { policySchema } from './schema.ts';

const TOOL = { name: 'fan_set', baseName: 'fan_set', server: { id: 'fan' }, isReadOnly: false, asksByDefault: false };

function rulesOf(permits, policy = {}) {
  const rules = permits.map(([tools, action, rest]) => ({ kind: 'permit', tools, action, ...rest }));
  return new Rules({
    current: { policy: policySchema.parse({ clients: [{ name: 'app', role: 'team' }], rules, ...policy }) },
  });
}

test.each([
  ['a client over a role', ['*', 'allow', { client: 'app' }], ['fan_set', 'block', { role: 'team' }]],
  ['a role over everyone', ['*', 'allow', { role: 'team' }], ['fan_set', 'block']],
  ['a condition over none', ['*', 'ask', { when: 'speed > 7' }], ['fan_set', 'allow']],
  ['a name over a glob', ['fan_set', 'allow'], ['fan_set*', 'block']],
  ['a longer glob over a server', ['fan_s*', 'allow'], ['*', 'block', { server: 'fan' }]],
  ['a server over every tool', ['*', 'allow', { server: 'fan' }], ['*', 'block']],
  ['the stricter of two alike', ['fan_*', 'block'], ['*_set', 'allow']],
])('%s, in either order', (_precedence, winner, loser) => {
  for (const permits of [
    [winner, loser],
    [loser, winner],
  ])
    expect(rulesOf(permits).decide('app', TOOL, { speed: 8 }).action).toBe(winner[1]);
});

test("a manifest's ask beats the default of allow, and gives way to any rule and to a default of block", () => {
  const decide = (...details) => rulesOf(...details).decide('app', { ...TOOL, asksByDefault: true }, {}).action;
  expect([decide([]), decide([['*', 'allow']]), decide([], { default: 'block' })]).toEqual(['ask', 'allow', 'block']);
});

test('a tool is listed while some arguments are allowed, and a server is blocked only as a whole', () => {
  expect(rulesOf([['fan_set', 'block', { when: 'speed > 7' }]]).isListed('app', TOOL)).toBe(true);
  expect(rulesOf([['fan_set', 'allow', { when: 'speed < 3' }]], { default: 'block' }).isListed('app', TOOL)).toBe(true);
  expect(
    ['fan_set', 'fan_s*', 'fan_*', 'f*', '*'].map((tools) => rulesOf([[tools, 'block']]).isServerBlocked('app', 'fan')),
  ).toEqual([false, false, true, true, true]);
});

describe('a condition', () => {
  const check = (text, given, inDoubt = false) => holds(parseCondition(text), given, inDoubt);

  test.each([
    ['speed>=7', { speed: 7 }, true],
    ['speed > 7', {}, false],
    ['speed < 2 or speed > 7 and room == "living room"', { speed: 1 }, true],
    ['speed < 2 or speed > 7 and room == "living room"', { speed: 8, room: 'Hall' }, false],
    ["to.domain != 'example.com'", { to: { domain: 'EXAMPLE.com' } }, false],
    ['paths contains .ssh', { paths: ['a', '~/.ssh/id'] }, true],
    ['execute = true', { execute: 'True' }, true],
  ])('%s on %j is %s', (text, given, expected) => {
    expect(check(text, given)).toBe(expected);
  });

  test('leaves an argument of the wrong kind to its caller', () => {
    for (const speed of [[9], 'nine', { value: 9 }, true])
      expect([true, false].map((inDoubt) => check('speed > 7', { speed }, inDoubt))).toEqual([true, false]);
  });

  test('compares numbers as JavaScript does, and refuses any other text with a reason', async () => {
    const operators = {
      '>': (a, b) => a > b,
      '>=': (a, b) => a >= b,
      '<': (a, b) => a < b,
      '<=': (a, b) => a <= b,
      '==': (a, b) => a === b,
      '!=': (a, b) => a !== b,
    };
    const number = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
    await fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(operators)),
        number,
        number,
        fc.stringMatching(/^[a-z "'<>]{0,12}$/),
        (operator, x, limit, noise) => {
          expect(check(`x ${operator} ${limit}`, { x })).toBe(operators[operator](x, limit));
          expect(() => parseCondition(noise)).toThrow(/is not a comparison|is missing|needs a number/);
        },
      ),
      { seed: 6, numRuns: 500 },
    );
    expect(() => parseCondition(`a == ${'b'.repeat(1000)}`)).toThrow('1,000 characters');
  });
});
