import { z } from 'zod';
import { scaled, type Values, wholeNumber } from './messages.ts';

const flag = (meaning: string): z.ZodNullable<z.ZodBoolean> => z.boolean().nullable().describe(meaning);
const amount = (meaning: string): z.ZodNullable<z.ZodNumber> => z.number().nullable().describe(meaning);
const text = (meaning: string): z.ZodNullable<z.ZodString> => z.string().nullable().describe(meaning);

export const Status = z.object({
  power: flag('Switched on.'),
  auto: flag('The purifier chooses its own speed. This can be set while it is off.'),
  speed: amount('1 to 10. Null in auto mode, where the real speed is not reported.'),
  fanRunning: flag('The motor is turning. It rests in auto mode when the air is clean.'),
  nightMode: flag('Quiet running with a dimmed display.'),
  sleepTimerMinutes: amount('Time until it turns itself off. Null with no timer.'),
  continuousMonitoring: flag('The sensors keep working while it is off.'),
  airQualityTarget: text('How readily auto mode reacts on Link models: ordinary, sensitive or very sensitive.'),
  oscillation: flag('Set to sweep from side to side.'),
  oscillatingNow: flag('The head is moving now.'),
  anglePreset: text('The sweep: its width in degrees such as 0090, CUST for the two angles, or BRZE for breeze.'),
  angleLow: amount('One end of the sweep, in degrees. Applies only when anglePreset is CUST.'),
  angleHigh: amount('The other end of the sweep, in degrees.'),
  headAngle: amount('Where the head pointed, in degrees, when it last said so. Most units never do.'),
  frontAirflow: flag('True blows forwards, false out of the back.'),
  focusedAirflow: flag('True blows a narrow jet, false a wide one, on Hot+Cool Link.'),
  tiltDegrees: amount('The fixed upward angle of the airflow on Big+Quiet. Null in breeze.'),
  tiltBreeze: flag('The airflow sweeps up and down on Big+Quiet.'),
  heatMode: flag('Set to heat to the target. This can be set while it is off.'),
  heatingNow: flag('The heating element is on now.'),
  heatTargetC: amount('The target in degrees Celsius.'),
  heatTargetK: amount('The target in kelvin.'),
  tilted: flag('The tip-over switch has tripped.'),
  humidify: flag('Set to humidify.'),
  humidifyingNow: flag('Adding moisture now.'),
  humidifyAuto: flag('The purifier chooses the humidity target.'),
  humidityTarget: amount('The manual target, in percent.'),
  autoHumidityTarget: amount('The target that the purifier chose, in percent.'),
  waterHardness: text('soft, medium or hard.'),
  hoursToDeepClean: amount('Until the humidifier needs a deep clean.'),
  hepaPercent: amount('Life left in the HEPA or combined filter.'),
  carbonPercent: amount('Life left in the carbon filter. Null when there is no separate one.'),
  filterHours: amount('Life left in the filter of a Link model.'),
  filterPercent: amount('The same, as a percentage.'),
  warningCode: text('FLTR means that the filter is spent. Null with no warning.'),
  lastErrorCode: text('The last code that it logged. Healthy units have one too: it is not a live fault.'),
  rssiDbm: amount('Wi-Fi signal strength.'),
});

export type Status = z.output<typeof Status>;

const LINK_FILTER_HOURS = 4300;
export const TILT_BREEZE = '0359';
/** Dyson's app sets heat targets with this offset from kelvin, not 273.15. */
export const CELSIUS_OFFSET = 273;

const QUALITY_TARGETS = new Map([
  ['0001', 'very sensitive'],
  ['0003', 'sensitive'],
  ['0004', 'ordinary'],
]);

const WATER_HARDNESS = new Map([
  ['2025', 'soft'],
  ['1350', 'medium'],
  ['0675', 'hard'],
]);

/** The dialect shows in the keys, not in the product type. */
export function speaksLink(state: Values): boolean {
  return state.fmod !== undefined && state.fpwr === undefined;
}

/** Link models report the sleep timer only with their sensors. */
export function decodeStatus(state: Values, sensors: Values = {}): Status {
  const link = speaksLink(state);
  // Some modern units also send `filf` and `qtar`, with values that mean nothing.
  const linkOnly = link ? state : {};
  return {
    power: link ? isOn(state.fmod, ['FAN', 'AUTO']) : isOn(state.fpwr),
    auto: link ? state.fmod === 'AUTO' : isOn(state.auto),
    speed: wholeNumber(state.fnsp),
    fanRunning: isOn(state.fnst, ['FAN']),
    nightMode: isOn(state.nmod),
    sleepTimerMinutes: wholeNumber(state.sltm ?? sensors.sltm),
    continuousMonitoring: isOn(state.rhtm),
    airQualityTarget: QUALITY_TARGETS.get(linkOnly.qtar ?? '') ?? null,
    oscillation: isOn(state.oson, ['ON', 'OION'], ['OFF', 'OIOF']),
    oscillatingNow: isOn(state.oscs, ['ON'], ['OFF', 'IDLE']),
    anglePreset: state.ancp ?? null,
    angleLow: wholeNumber(state.osal),
    angleHigh: wholeNumber(state.osau),
    headAngle: wholeNumber(state.apos),
    frontAirflow: isOn(state.fdir),
    focusedAirflow: isOn(state.ffoc),
    tiltDegrees: state.otal === TILT_BREEZE ? null : wholeNumber(state.otal),
    tiltBreeze: isOn(state.anct, ['BRZE'], ['CUST']),
    heatMode: isOn(state.hmod, ['HEAT']),
    heatingNow: isOn(state.hsta, ['HEAT']),
    heatTargetC: scaled(state.hmax, (tenths) => (tenths - CELSIUS_OFFSET * 10) / 10),
    heatTargetK: scaled(state.hmax, (tenths) => tenths / 10),
    tilted: isOn(state.tilt, ['TILT'], ['OK']),
    humidify: isOn(state.hume, ['HUMD']),
    humidifyingNow: isOn(state.msta, ['HUMD']),
    humidifyAuto: isOn(state.haut),
    humidityTarget: wholeNumber(state.humt),
    autoHumidityTarget: wholeNumber(state.rect),
    waterHardness: WATER_HARDNESS.get(state.wath ?? '') ?? null,
    hoursToDeepClean: wholeNumber(state.cltr),
    hepaPercent: wholeNumber(state.hflr),
    carbonPercent: wholeNumber(state.cflr),
    filterHours: wholeNumber(linkOnly.filf),
    filterPercent: scaled(linkOnly.filf, (hours) => Math.min(100, Math.round((hours / LINK_FILTER_HOURS) * 100))),
    warningCode: code(state.wacd),
    lastErrorCode: code(state.ercd),
    // Some units leave out the minus sign.
    rssiDbm: scaled(state.rssi?.replace(/^-/, ''), (strength) => 0 - strength),
  };
}

/** A word that is in neither list is unknown, not off. */
function isOn(value: string | undefined, on = ['ON'], off = ['OFF']): boolean | null {
  if (on.includes(value ?? '')) return true;
  return off.includes(value ?? '') ? false : null;
}

function code(value: string | undefined): string | null {
  return value && value !== 'NONE' ? value : null;
}
