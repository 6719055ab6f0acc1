import type { Feature } from './features.ts';

// The window shares these, so this file imports nothing that runs.
export const SWEEP_LIMITS = { lowest: 5, highest: 355, narrowest: 45 };
export const HEAT_LIMITS_C = { lowest: 1, highest: 37 };
export const HUMIDITY_TARGETS = [30, 40, 50, 60, 70];
export const TILT_DEGREES = [0, 25, 50];

/** A humidifier turns only its air outlets, which have less room than a whole head. */
export function sweepWidths(features: readonly Feature[]): number[] {
  return features.includes('humidifying') ? [45, 90] : [45, 90, 180, 350];
}
