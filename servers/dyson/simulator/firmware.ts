import type { Fields } from './profiles.ts';
import { DRY_PERCENT, UNHEATED_CELSIUS, type Work } from './room.ts';

const oneOf =
  (...words: string[]) =>
  (value: string): boolean =>
    words.includes(value);

const between =
  (least: number, most: number, ...words: string[]) =>
  (value: string): boolean =>
    words.includes(value) || (/^\d{4}$/.test(value) && Number(value) >= least && Number(value) <= most);

const ON_OFF = oneOf('ON', 'OFF');
const TILT_ANGLE = oneOf('0000', '0025', '0050', '0359');

const WRITABLE = new Map([
  ...['fpwr', 'auto', 'nmod', 'rhtm', 'fdir', 'ffoc', 'haut', 'oton'].map((key) => [key, ON_OFF] as const),
  ['fmod', oneOf('OFF', 'FAN', 'AUTO')],
  ['fnsp', between(1, 10, 'AUTO')],
  ['oson', oneOf('ON', 'OFF', 'OION', 'OIOF')],
  ['ancp', oneOf('0045', '0090', '0180', '0350', 'CUST', 'BRZE')],
  ['osal', between(5, 355)],
  ['osau', between(5, 355)],
  ['sltm', between(1, 540, 'OFF')],
  ['hmod', oneOf('HEAT', 'OFF')],
  ['hmax', between(2740, 3100)],
  ['hume', oneOf('HUMD', 'OFF')],
  ['humt', oneOf('0030', '0040', '0050', '0060', '0070')],
  ['anct', oneOf('CUST', 'BRZE')],
  ['otal', TILT_ANGLE],
  ['otau', TILT_ANGLE],
]);

/** The part of a STATE-SET that a unit takes. The rest it ignores without a word. */
export function accepted(data: unknown, state: Fields): Fields {
  const fields = Object.entries(data ?? {}).filter(
    ([key, value]) => (key in state || key === 'sltm') && typeof value === 'string' && WRITABLE.get(key)?.(value),
  );
  return Object.fromEntries(fields);
}

export function isPowered(state: Fields): boolean {
  return (state.fpwr ?? state.fmod) !== 'OFF';
}

/** What the moving parts do, a moment after the settings have changed. */
export function motionOf(state: Fields): Fields {
  const on = isPowered(state);
  const { heatToCelsius, humidifyToPercent } = workOf(state);
  // Between equal angles the head starts and then stops at once.
  const parked = state.ancp === 'CUST' && state.osal === state.osau;
  const oson = parked ? (state.oson === 'OION' || state.oson === 'OIOF' ? 'OIOF' : 'OFF') : state.oson;
  const motion = {
    fnst: on ? 'FAN' : 'OFF',
    oson: oson ?? '',
    oscs: on && (oson === 'ON' || oson === 'OION') ? 'ON' : 'OFF',
    otcs: on && state.oton === 'ON' ? 'ON' : 'OFF',
    hsta: heatToCelsius ? 'HEAT' : 'OFF',
    msta: humidifyToPercent ? 'HUMD' : 'OFF',
  };
  return Object.fromEntries(Object.entries(motion).filter(([key]) => key in state));
}

export function workOf(state: Fields): Work {
  if (!isPowered(state)) return { speed: 0 };
  const celsius = Number(state.hmax) / 10 - 273;
  const percent = Number(state.haut === 'ON' ? state.rect : state.humt);
  return {
    speed: state.fnsp === 'AUTO' ? 5 : Number(state.fnsp),
    ...(state.hmod === 'HEAT' && state.tilt === 'OK' && celsius > UNHEATED_CELSIUS && { heatToCelsius: celsius }),
    ...(state.hume === 'HUMD' && percent > DRY_PERCENT && { humidifyToPercent: percent }),
  };
}
