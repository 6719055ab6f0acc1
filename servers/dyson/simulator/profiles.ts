import type { Air } from './room.ts';

export type Fields = Record<string, string>;

/** What sets one kind of unit apart on the wire. */
export interface Profile {
  link: boolean;
  initial: Fields;
  /** `asleep` is standby without continuous monitoring. */
  sensors(air: Air, phase: 'asleep' | 'warming' | 'ready'): Fields;
}

const SHARED = { fnsp: '0002', fnst: 'FAN', nmod: 'OFF', oson: 'OFF', rhtm: 'OFF', ercd: 'NONE', wacd: 'NONE' };
const LINK = { ...SHARED, fmod: 'FAN', qtar: '0003', filf: '3870' };
const HEATER = { hmod: 'OFF', hmax: '2960', hsta: 'OFF', tilt: 'OK' };
const MODERN = {
  ...SHARED,
  fpwr: 'ON',
  auto: 'OFF',
  fdir: 'ON',
  oscs: 'OFF',
  ancp: 'CUST',
  osal: '0135',
  osau: '0225',
  nmdv: '0004',
  sltm: 'OFF',
  hflr: '0090',
  hflt: 'GCOM',
  cflr: 'INV',
  cflt: 'NONE',
};

export function profileFor(productType: string): Profile {
  const link = /^(455|469|475)/.test(productType);
  const heater = /^(455|527)/.test(productType) ? HEATER : {};
  return { link, initial: { ...(link ? LINK : MODERN), ...heater }, sensors: link ? linkSensors : modernSensors };
}

function linkSensors(air: Air, phase: string): Fields {
  return {
    ...(phase === 'asleep' ? { tact: 'OFF', hact: 'OFF' } : climate(air)),
    pact: digits(Math.min(9, air.fineDust / 12)),
    vact: phase === 'warming' ? 'INIT' : digits(air.gases),
    sltm: 'OFF',
  };
}

function modernSensors(air: Air, phase: string): Fields {
  const fitted = {
    ...climate(air),
    p25r: digits(air.fineDust),
    p10r: digits(air.fineDust * 1.3),
    // The older keys are on a scale of their own, which catches a driver that reads the wrong ones.
    pm25: digits(air.fineDust * 0.7),
    pm10: digits(air.fineDust * 0.5),
    va10: phase === 'warming' ? 'INIT' : digits(air.gases * 10),
    noxl: phase === 'warming' ? 'INIT' : digits(air.gases * 2),
  };
  const off = Object.fromEntries(Object.keys(fitted).map((key) => [key, 'OFF']));
  return { ...(phase === 'asleep' ? off : fitted), hcho: 'NONE', hchr: 'NONE', sltm: 'OFF' };
}

function climate(air: Air): Fields {
  return { tact: digits((air.celsius + 273.15) * 10), hact: digits(air.humidity) };
}

function digits(value: number): string {
  return Math.round(value).toString().padStart(4, '0');
}
