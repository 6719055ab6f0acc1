import { expect, test } from 'vitest';
import { evenSteps } from './history.ts';

const sample = (second: number, values) => ({ at: new Date(second * 1000).toISOString(), values });

test('uneven samples are spread by their times, and time offline stays a gap', () => {
  const steps = evenSteps(
    [sample(0, { dust: 0 }), sample(10, { dust: 20 }), sample(20, {}), sample(89, { dust: 7 })],
    'dust',
  );
  expect([steps[0], steps[5], steps[10], steps[19], steps[20], steps[88], steps[89]]).toEqual([
    0,
    10,
    20,
    20,
    null,
    null,
    7,
  ]);
});

test('one sample is a flat line, and none is no line', () => {
  expect(new Set(evenSteps([sample(3, { dust: 4 })], 'dust'))).toEqual(new Set([4]));
  expect(evenSteps([], 'dust')).toEqual([]);
});
