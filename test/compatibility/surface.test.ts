import { expect, test } from 'vitest';
import { z } from 'zod';
import { breaksBetween, currentSurface, readSnapshot } from './surface.ts';
import { termsOfOutput, termsOfSchema } from './terms.ts';

test('every released command, flag, route, setting and tool still takes and gives what it did', async () => {
  const released = readSnapshot();
  const now = await currentSurface();
  expect(breaksBetween(released, now)).toEqual([]);

  const { 'command status': _gone, ...changed } = structuredClone(now);
  delete changed.routes['GET /metrics'];
  changed['command log']['--follow'] = 'value';
  expect(breaksBetween(released, changed)).toEqual([
    'command log: --follow was "flag", and is "value"',
    'command status is gone',
    'routes: GET /metrics is gone',
  ]);
});

const SHAPE = { speed: z.int().min(1).max(10), mode: z.enum(['a', 'b']).default('a'), name: z.string().optional() };

test.each([
  ['tool', false, { more: z.string().optional() }],
  ['tool', false, { more: z.object({ inner: z.string() }).optional() }],
  ['tool', false, { speed: z.number().min(0).optional() }],
  ['tool', false, { mode: z.enum(['a', 'b', 'c']).default('a') }],
  ['tool', true, { more: z.string() }],
  ['tool', true, { name: z.string() }],
  ['tool', true, { name: z.int().optional() }],
  ['tool', true, { name: z.enum(['a']).optional() }],
  ['tool', true, { name: z.email().optional() }],
  ['tool', true, { speed: z.int().min(1).max(9) }],
  ['tool', true, { mode: z.enum(['a']).default('a') }],
  ['tool', true, { mode: z.enum(['a', 'b']).default('b') }],
  ['result', false, { more: z.string(), name: z.string() }],
  ['result', true, { speed: z.int().optional() }],
  ['result', true, { speed: z.int().nullable() }],
])('a change to a %s breaks: %s (%#)', (kind, isBreak, change) => {
  const terms = kind === 'tool' ? termsOfSchema : termsOfOutput;
  const [before, now] = [SHAPE, { ...SHAPE, ...change }].map((shape) => ({
    [`${kind} t`]: terms(z.toJSONSchema(z.object(shape), { io: 'input' })),
  }));
  expect(breaksBetween(before, now)).toHaveLength(Number(isBreak));
});
