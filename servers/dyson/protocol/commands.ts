import type { Values } from './messages.ts';
import { decodeStatus, speaksLink } from './status.ts';

/** A fixed speed also leaves auto mode. */
export type Change = { power: false } | { power: true; speed?: number };

export const STATE_REQUEST = 'REQUEST-CURRENT-STATE';
export const SENSOR_REQUEST = 'REQUEST-PRODUCT-ENVIRONMENT-CURRENT-SENSOR-DATA';

export function encode(msg: string, data?: Values): string {
  const time = new Date().toISOString().replace(/\.\d+Z$/, 'Z');
  return JSON.stringify({ msg, time, 'mode-reason': 'LAPP', data });
}

/**
 * The keys of the one STATE-SET that makes a change: split over several, some get lost.
 * A Link unit forgets auto mode when it is turned off, so `wasAuto` says which mode to resume.
 */
export function keysFor(change: Change, state: Values, wasAuto: boolean): Values {
  const link = speaksLink(state);
  if (!change.power) return link ? { fmod: 'OFF' } : { fpwr: 'OFF' };

  const { power, auto } = decodeStatus(state);
  const keys: Record<string, string> = {};
  const fixed = change.speed !== undefined;
  if (link) keys.fmod = !fixed && (power ? auto : wasAuto) ? 'AUTO' : 'FAN';
  else keys.fpwr = 'ON';
  if (fixed && state.auto !== undefined) keys.auto = 'OFF';
  if (fixed) keys.fnsp = String(change.speed).padStart(4, '0');
  // Heat mode outlasts a power-off, and asking for a fan must never start a heater. An unknown mode may heat too.
  if (!power && (state.hmod ?? 'OFF') !== 'OFF') keys.hmod = 'OFF';
  return keys;
}

export function holds(keys: Values, state: Values): boolean {
  return Object.entries(keys).every(([key, value]) => state[key] === value);
}
