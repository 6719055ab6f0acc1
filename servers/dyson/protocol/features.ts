import { z } from 'zod';
import type { Values } from './messages.ts';
import { speaksLink } from './status.ts';

export const Feature = z.enum([
  'auto mode',
  'night mode',
  'oscillation',
  'continuous monitoring',
  'sleep timer',
  'sweep angles',
  'breeze',
  'airflow direction',
  'airflow focus',
  'tilt',
  'heating',
  'humidifying',
]);

export type Feature = z.output<typeof Feature>;

export const SWEEP_LIMITS = { lowest: 5, highest: 355, narrowest: 45 };
export const HEAT_LIMITS_C = { lowest: 1, highest: 37 };
export const HUMIDITY_TARGETS = [30, 40, 50, 60, 70];

/** Features show in the keys that a unit reports, so a model that nobody has listed gets its own too. */
export function featuresOf(state: Values): Feature[] {
  const has = (...keys: string[]): boolean => keys.every((key) => state[key] !== undefined);
  const link = speaksLink(state);
  const present: Record<Feature, boolean> = {
    'auto mode': link || has('auto'),
    'night mode': has('nmod'),
    oscillation: has('oson'),
    'continuous monitoring': has('rhtm'),
    'sleep timer': link || has('sltm'),
    'sweep angles': has('oson', 'ancp', 'osal', 'osau'),
    breeze: has('anct', 'otal') || has('oson', 'ancp', 'hume'),
    // On a unit that tilts, this key only follows the tilt.
    'airflow direction': has('fdir') && !has('otal'),
    'airflow focus': has('ffoc'),
    tilt: has('anct', 'otal'),
    heating: has('hmod'),
    humidifying: has('hume'),
  };
  return Feature.options.filter((feature) => present[feature]);
}

/** A humidifier turns only its air outlets, which have less room than a whole head. */
export function sweepWidths(features: readonly Feature[]): number[] {
  return features.includes('humidifying') ? [45, 90] : [45, 90, 180, 350];
}
