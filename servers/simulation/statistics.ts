import { z } from 'zod';

export const Estimate = z.object({
  mean: z.number().nullable(),
  low: z.number().nullable().describe('Null with fewer than two values.'),
  high: z.number().nullable(),
  standard_deviation: z.number().nullable(),
  n: z.int().describe('Replications that gave a value.'),
});
export type Estimate = z.output<typeof Estimate>;

/** The mean of independent values, with Student's interval. `level` is a fraction, such as 0.95. */
export function estimate(samples: (number | null)[], level: number): Estimate {
  const values = samples.filter((value) => value !== null);
  const n = values.length;
  const mean = n ? sum(values) / n : null;
  if (mean === null || n < 2) return { mean, low: null, high: null, standard_deviation: null, n };
  const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (n - 1));
  const halfWidth = (criticalT(level, n - 1) * deviation) / Math.sqrt(n);
  return { mean, low: mean - halfWidth, high: mean + halfWidth, standard_deviation: deviation, n };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The t for which P(|T| < t) is `level`, by bisection on the angle atan(t / √df). */
function criticalT(level: number, degrees: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (coverage(middle, degrees) < level) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** P(|T| < t), which is a finite series for whole degrees of freedom. */
function coverage(angle: number, degrees: number): number {
  const cosine = Math.cos(angle);
  const isOdd = degrees % 2 === 1;
  let series = 0;
  for (let power = degrees % 2, term = isOdd ? cosine : 1; power <= degrees - 2; power += 2) {
    series += term;
    term *= (cosine ** 2 * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}
