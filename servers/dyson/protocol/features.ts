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
