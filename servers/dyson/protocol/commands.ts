import type { Feature } from './features.ts';
import type { Values } from './messages.ts';
import { CELSIUS_OFFSET, decodeStatus, type Status, speaksLink, TILT_BREEZE } from './status.ts';

/** One thing to ask of a purifier. */
export type Change =
  | { set: 'power' | 'auto' | 'night' | 'oscillation' | 'monitoring' | 'frontAirflow' | 'focus'; on: boolean }
  | { set: 'speed'; speed: number }
  | { set: 'sleepTimer'; minutes: number }
  | { set: 'sweepAngles'; low: number; high: number }
  | { set: 'sweepWidth' | 'tilt'; degrees: number }
  | { set: 'breeze' }
  | { set: 'heat'; targetC: number | 'off' }
  | { set: 'humidity'; target: number | 'auto' | 'off' };

export interface Command {
  /** The keys of one STATE-SET: split over several, some get lost. */
  keys: Values;
  /** What the status says once it is done. The keys cannot tell, as a unit may answer in another spelling. */
  expected: Partial<Status>;
  /** It would start a unit that is off, whether or not this one is. */
  canPowerOn: boolean;
  /** It starts a heater as a fan, with heat mode switched off. */
  startsCold: boolean;
}

interface Recipe extends Pick<Command, 'keys' | 'expected'> {
  /** The change needs the unit running. */
  powersOn?: boolean;
}

export const STATE_REQUEST = 'REQUEST-CURRENT-STATE';
export const SENSOR_REQUEST = 'REQUEST-PRODUCT-ENVIRONMENT-CURRENT-SENSOR-DATA';
export const FAULT_REQUEST = 'REQUEST-CURRENT-FAULTS';

export const FEATURE_NEEDED: Record<Change['set'], Feature | undefined> = {
  power: undefined,
  speed: undefined,
  auto: 'auto mode',
  night: 'night mode',
  oscillation: 'oscillation',
  monitoring: 'continuous monitoring',
  frontAirflow: 'airflow direction',
  focus: 'airflow focus',
  sleepTimer: 'sleep timer',
  sweepAngles: 'sweep angles',
  sweepWidth: 'sweep angles',
  tilt: 'tilt',
  breeze: 'breeze',
  heat: 'heating',
  humidity: 'humidifying',
};

const DEFAULT_SWEEP = { low: 135, high: 225 };

export function encode(msg: string, data?: Values): string {
  const time = new Date().toISOString().replace(/\.\d+Z$/, 'Z');
  return JSON.stringify({ msg, time, 'mode-reason': 'LAPP', data });
}

/** A Link unit forgets auto mode when it is turned off, so `wasAuto` says which mode to resume. */
export function commandFor(change: Change, state: Values, wasAuto: boolean): Command {
  const { keys, expected, powersOn } = recipeFor(change, state);
  const isOff = decodeStatus(state).power !== true;
  // A Link unit's power is also its mode, so sending it to one that is on could undo a speed.
  const power = speaksLink(state) ? isOff && { fmod: wasAuto ? 'AUTO' : 'FAN' } : { fpwr: 'ON' };
  const canPowerOn = powersOn === true || (keys.fmod ?? 'OFF') !== 'OFF';
  // Heat mode outlasts a power-off, and only the tool for it may start a heater. The key goes along even where heat
  // is thought to be off, so that a change which was never announced cannot matter.
  const barsHeat = canPowerOn && change.set !== 'heat' && state.hmod !== undefined && (isOff || state.hmod === 'OFF');
  return {
    keys: { ...(powersOn && power), ...keys, ...(barsHeat && { hmod: 'OFF' }) },
    expected: { ...(powersOn && { power: true }), ...expected, ...(barsHeat && { heatMode: false }) },
    canPowerOn,
    startsCold: barsHeat && isOff,
  };
}

export function isDone({ expected }: Command, status: Status): boolean {
  return Object.entries(expected).every(([field, value]) => status[field as keyof Status] === value);
}

function recipeFor(change: Change, state: Values): Recipe {
  const link = speaksLink(state);
  const word = 'on' in change && change.on ? 'ON' : 'OFF';
  switch (change.set) {
    case 'power':
      if (change.on) return { powersOn: true, keys: {}, expected: {} };
      return { keys: link ? { fmod: 'OFF' } : { fpwr: 'OFF' }, expected: { power: false } };
    case 'speed': {
      const { speed } = change;
      if (!link && state.auto === undefined) return { powersOn: true, keys: { fnsp: pad(speed) }, expected: { speed } };
      const manual = link ? { fmod: 'FAN' } : { auto: 'OFF' };
      return { powersOn: true, keys: { ...manual, fnsp: pad(speed) }, expected: { auto: false, speed } };
    }
    case 'auto': {
      const manual = state.fmod === 'OFF' ? 'OFF' : 'FAN';
      const keys = link ? { fmod: change.on ? 'AUTO' : manual } : { auto: word };
      return { powersOn: change.on, keys, expected: { auto: change.on } };
    }
    case 'night':
      return { keys: { nmod: word }, expected: { nightMode: change.on } };
    case 'monitoring':
      // A Link unit wants its mode beside this key.
      return { keys: { ...(link && { fmod: state.fmod }), rhtm: word }, expected: { continuousMonitoring: change.on } };
    case 'frontAirflow':
      return { keys: { fdir: word }, expected: { frontAirflow: change.on } };
    case 'focus':
      return { keys: { ffoc: word }, expected: { focusedAirflow: change.on } };
    case 'sleepTimer': {
      const { minutes } = change;
      return { keys: { sltm: minutes ? pad(minutes) : 'OFF' }, expected: { sleepTimerMinutes: minutes || null } };
    }
    case 'oscillation':
      if (change.on) return resumeSweep(state);
      return { keys: { oson: spellsOut(state) ? 'OIOF' : 'OFF' }, expected: { oscillation: false } };
    case 'sweepAngles':
      return sweepBetween(change, state);
    case 'sweepWidth':
      return sweepPreset(pad(change.degrees), state);
    case 'breeze':
      return state.otal === undefined ? sweepPreset('BRZE', state) : tiltBreeze();
    case 'tilt': {
      const angle = pad(change.degrees);
      const keys = { ...(state.oton !== undefined && { oton: 'OFF' }), anct: 'CUST', otal: angle, otau: angle };
      return { keys, expected: { tiltBreeze: false, tiltDegrees: change.degrees } };
    }
    case 'heat':
      return heat(change.targetC);
    case 'humidity':
      return humidify(change.target);
  }
}

/** The sweep must come with the switch, and between equal angles the head would stop at once. */
function resumeSweep(state: Values): Recipe {
  const { anglePreset, angleLow: low, angleHigh: high } = decodeStatus(state);
  if (anglePreset === null) return { powersOn: true, keys: { oson: sweeping(state) }, expected: { oscillation: true } };
  const range = low !== null && high !== null && low < high ? { low, high } : DEFAULT_SWEEP;
  if (anglePreset === 'CUST') return sweepBetween(range, state);
  const preset = sweepPreset(anglePreset, state);
  // A humidifier takes a preset alone.
  if (state.hume !== undefined) return preset;
  return { ...preset, keys: { ...preset.keys, osal: pad(range.low), osau: pad(range.high) } };
}

/** Equal angles aim the head, and the unit may then report oscillation either way. */
function sweepBetween({ low, high }: { low: number; high: number }, state: Values): Recipe {
  return {
    powersOn: true,
    keys: { oson: sweeping(state), ancp: 'CUST', osal: pad(low), osau: pad(high) },
    expected: { anglePreset: 'CUST', angleLow: low, angleHigh: high, ...(low < high && { oscillation: true }) },
  };
}

function sweepPreset(anglePreset: string, state: Values): Recipe {
  const keys = { oson: sweeping(state), ancp: anglePreset };
  return { powersOn: true, keys, expected: { oscillation: true, anglePreset } };
}

function tiltBreeze(): Recipe {
  const keys = { oton: 'ON', anct: 'BRZE', otal: TILT_BREEZE, otau: TILT_BREEZE };
  return { powersOn: true, keys, expected: { tiltBreeze: true } };
}

function heat(targetC: number | 'off'): Recipe {
  if (targetC === 'off') return { keys: { hmod: 'OFF' }, expected: { heatMode: false } };
  const keys = { hmod: 'HEAT', hmax: pad((targetC + CELSIUS_OFFSET) * 10) };
  return { powersOn: true, keys, expected: { heatMode: true, heatTargetC: targetC } };
}

function humidify(target: number | 'auto' | 'off'): Recipe {
  if (target === 'off') return { keys: { hume: 'OFF' }, expected: { humidify: false } };
  const auto = target === 'auto';
  return {
    powersOn: true,
    keys: { hume: 'HUMD', ...(auto ? { haut: 'ON' } : { haut: 'OFF', humt: pad(target) }) },
    expected: { humidify: true, humidifyAuto: auto, ...(!auto && { humidityTarget: target }) },
  };
}

/** Some units say OION and OIOF for oscillation, and are answered in kind. */
function spellsOut(state: Values): boolean {
  return state.oson?.startsWith('OIO') === true;
}

function sweeping(state: Values): string {
  return spellsOut(state) ? 'OION' : 'ON';
}

function pad(value: number): string {
  return String(value).padStart(4, '0');
}
