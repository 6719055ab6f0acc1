import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { callCentre } from '../models/call-centre.ts';
import { estimate } from '../statistics.ts';
import { randomStream } from './random.ts';
import { Simulation } from './simulation.ts';

const newSimulation = (newStream = (name) => randomStream(0, 0, name)) => new Simulation(newStream, () => {});

test('the call centre gives the exact result for injected samples', () => {
  const from =
    (...samples) =>
    () =>
    () =>
      samples.shift();
  const stream = {
    exponential: from(1, 2, 3, 9, 100),
    triangular: from(4, 5, 6, 7),
    bernoulli: from(true, true, false),
    uniform: from(8, 9),
  };
  expect(
    callCentre.run(
      { n_operators: 1, n_nurses: 1, run_length: 20 },
      newSimulation(() => stream),
    ),
  ).toEqual({
    '01_mean_waiting_time': 1.75,
    '02_operator_util': 75,
    '03_mean_nurse_waiting_time': 1.5,
    '04_nurse_util': 40,
    '05_callback_rate': expect.closeTo(66.667, 3),
  });
});

test('events run in order of time, then of scheduling, and none at the end or after', () => {
  const property = fc.property(fc.array(fc.nat(12), { maxLength: 60 }), (times) => {
    const simulation = newSimulation();
    const ran = [];
    for (const [index, time] of times.entries()) simulation.after(time, () => ran.push([index, simulation.now]));
    simulation.runUntil(10);
    expect(ran).toEqual([...times.entries()].filter(([, time]) => time < 10).sort((a, b) => a[1] - b[1]));
  });
  fc.assert(property, { seed: 9 });
});

test('a triangular sample has the right bounds and mean, also with no width', () => {
  const stream = randomStream(1, 0, 'calls');
  const samples = Array.from({ length: 20_000 }, stream.triangular(5, 7, 15));
  expect(samples.filter((sample) => sample < 5 || sample > 15)).toEqual([]);
  expect(estimate(samples.slice(0, 10_000), 0.95).mean).toBeCloseTo(9, 1);
  expect(stream.triangular(7, 7, 7)()).toBe(7);
});

test.each([
  [2, 0.95, 12.706],
  [3, 0.95, 4.303],
  [10, 0.99, 3.25],
  [31, 0.9, 1.697],
  [1001, 0.95, 1.962],
])("an interval of %i values at %f uses the tables' t of %f", (length, level, t) => {
  const { mean, high, standard_deviation } = estimate(
    Array.from({ length }, (_, index) => index),
    level,
  );
  expect(mean).toBe((length - 1) / 2);
  expect(standard_deviation).toBeCloseTo(Math.sqrt((length * (length + 1)) / 12), 9);
  expect(((high - mean) * Math.sqrt(length)) / standard_deviation).toBeCloseTo(t, 3);
});
