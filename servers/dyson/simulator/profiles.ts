import type { Air } from './room.ts';

export type Fields = Record<string, string>;

/** `asleep` is standby without continuous monitoring. */
export type Phase = 'asleep' | 'warming' | 'ready';

/** What sets one kind of unit apart on the wire. */
export interface Profile {
  link: boolean;
  initial: Fields;
  sensors(air: Air, phase: Phase): Fields;
}

const SHARED = { fnsp: '0002', fnst: 'FAN', nmod: 'OFF', rhtm: 'OFF', ercd: 'NONE', wacd: 'NONE' };
const LINK = { ...SHARED, fmod: 'FAN', oson: 'OFF', qtar: '0003', filf: '3870', ercd: '02C0' };
const FILTERS = { hflr: '0090', hflt: 'GCOM', cflr: 'INV', cflt: 'NONE' };
const MODERN = { ...SHARED, ...FILTERS, fpwr: 'ON', auto: 'OFF', fdir: 'ON', nmdv: '0004', sltm: 'OFF' };
const SWEEP = { oson: 'OFF', oscs: 'OFF', ancp: 'CUST', osal: '0135', osau: '0225' };
const HEATER = { hmod: 'OFF', hmax: '2960', hsta: 'OFF', tilt: 'OK' };
const TILT = { oton: 'OFF', otcs: 'OFF', anct: 'CUST', otal: '0025', otau: '0025', cflr: '0081', cflt: 'CARF' };
const HUMIDIFIER = {
  ancp: '0090',
  hume: 'OFF',
  haut: 'OFF',
  humt: '0050',
  rect: '0045',
  msta: 'OFF',
  wath: '1350',
  cltr: '0912',
  cdrr: '0060',
  clcr: 'CLNO',
};

const NO_FORMALDEHYDE = (): Fields => ({ hcho: 'NONE', hchr: 'NONE' });

export function profileFor(productType: string): Profile {
  const modern = (fields: Fields, extra: (air: Air) => Fields): Profile => ({
    link: false,
    initial: { ...MODERN, ...fields },
    sensors: (air, phase) => modernSensors(air, phase, extra(air)),
  });
  switch (productType.slice(0, 3)) {
    case '455':
      return { link: true, initial: { ...LINK, ...HEATER, ffoc: 'ON' }, sensors: linkSensors };
    case '469':
    case '475':
      return { link: true, initial: LINK, sensors: linkSensors };
    case '527':
      return modern({ ...SWEEP, ...HEATER }, formaldehyde);
    case '358':
      return modern({ ...SWEEP, ...HUMIDIFIER }, formaldehyde);
    case '664':
      return modern(TILT, (air) => ({ ...formaldehyde(air), co2r: digits(air.carbonDioxide) }));
    // The desk model stands for the units that spell oscillation their own way, with the head parked.
    case '520':
      return modern({ ...SWEEP, oson: 'OIOF', osal: '0180', osau: '0180' }, NO_FORMALDEHYDE);
    default:
      return modern(SWEEP, NO_FORMALDEHYDE);
  }
}

function linkSensors(air: Air, phase: Phase): Fields {
  return {
    ...(phase === 'asleep' ? { tact: 'OFF', hact: 'OFF' } : climate(air)),
    pact: digits(Math.min(9, air.fineDust / 12)),
    vact: phase === 'warming' ? 'INIT' : digits(air.gases),
  };
}

function modernSensors(air: Air, phase: Phase, extra: Fields): Fields {
  const sensors = {
    ...climate(air),
    p25r: digits(air.fineDust),
    p10r: digits(air.fineDust * 1.3),
    // The older keys are on a scale of their own, which catches a driver that reads the wrong ones.
    pm25: digits(air.fineDust * 0.7),
    pm10: digits(air.fineDust * 0.5),
    va10: phase === 'warming' ? 'INIT' : digits(air.gases * 10),
    noxl: phase === 'warming' ? 'INIT' : digits(air.gases * 2),
    ...extra,
  };
  if (phase !== 'asleep') return sensors;
  return Object.fromEntries(Object.entries(sensors).map(([key, text]) => [key, text === 'NONE' ? text : 'OFF']));
}

function formaldehyde(air: Air): Fields {
  return { hchr: digits(air.gases * 9), hcho: digits(air.gases * 3) };
}

function climate(air: Air): Fields {
  return { tact: digits((air.celsius + 273.15) * 10), hact: digits(air.humidity) };
}

export function digits(value: number): string {
  return Math.round(value).toString().padStart(4, '0');
}
