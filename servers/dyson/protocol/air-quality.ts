import { z } from 'zod';
import { type Values, wholeNumber } from './messages.ts';

const Band = z.enum(['good', 'fair', 'poor', 'very poor', 'extremely poor', 'severe']);
export type Band = z.output<typeof Band>;

const reading = (meaning: string): z.ZodNullable<z.ZodNumber> => z.number().nullable().describe(meaning);

export const Readings = z.object({
  pm25: reading('Fine particles (PM2.5) in µg/m³, up to 999.'),
  pm10: reading('Coarse particles (PM10) in µg/m³, up to 999.'),
  dustIndex: reading('Dust on Link models, from 0 (clean) to 9. An index, not a concentration.'),
  temperatureC: reading('Degrees Celsius.'),
  humidityPercent: reading('Relative humidity.'),
  vocIndex: reading('Volatile organic compounds, as an index. Below 4 is good; 9 and up is very poor.'),
  no2Index: reading('Nitrogen dioxide, on the same scale as vocIndex.'),
  formaldehydeMgM3: reading('Formaldehyde in mg/m³. Below 0.1 is good.'),
  co2Ppm: reading('Carbon dioxide in parts per million.'),
});

export type Readings = z.output<typeof Readings>;
export type Sensor = keyof Readings;

export const AirQuality = z.object({
  overallBand: Band.nullable().describe('The worst band among the pollutants that have a reading, CO2 aside.'),
  ...Readings.shape,
  pm25Band: Band.nullable().describe("PM2.5 on Dyson's scale."),
  pm10Band: Band.nullable().describe("PM10 on Dyson's scale."),
  sleepTimerMinutes: reading('Time until the purifier turns itself off. Null with no timer.'),
  reasons: z.record(z.string(), z.string()).describe('For each reading that is null, why.'),
  unavailable: z
    .record(z.string(), z.string())
    .describe("The purifier's own sensor keys that carried a word, such as OFF or INIT, in place of a number."),
});

export type AirQuality = z.output<typeof AirQuality>;

export const SENSORS = Readings.keyof().options;

/** The lowest value of each band after "good". */
const BAND_STARTS: Partial<Record<Sensor, number[]>> = {
  pm25: [36, 54, 71, 151, 251],
  pm10: [51, 76, 101, 351, 421],
  dustIndex: [3, 5, 8],
  vocIndex: [4, 7, 9],
  no2Index: [4, 7, 9],
  formaldehydeMgM3: [0.1, 0.3, 0.5],
};

const NOT_FITTED = 'NONE';

const REASONS = new Map([
  ['OFF', 'The sensor is off while the purifier is off.'],
  ['INIT', 'The sensor is warming up.'],
  ['FAIL', 'The sensor reported a fault, which often passes.'],
  [NOT_FITTED, 'This model has no such sensor.'],
]);

export function decodeAirQuality(values: Values): AirQuality {
  const readings = {} as Readings;
  const reasons: Record<string, string> = {};
  for (const sensor of SENSORS) {
    const { text = NOT_FITTED, convert = (raw) => raw } = sourceOf(sensor, values);
    const raw = wholeNumber(text);
    readings[sensor] = raw === null ? null : convert(raw);
    if (readings[sensor] === null) reasons[sensor] = REASONS.get(text) ?? 'The sensor gave no usable value.';
  }
  const bands = SENSORS.map((sensor) => bandOf(sensor, readings[sensor]));
  const words = Object.entries(values).filter(([key, text]) => key !== 'sltm' && wholeNumber(text) === null);
  return {
    overallBand: Band.options.findLast((band) => bands.includes(band)) ?? null,
    ...readings,
    pm25Band: bandOf('pm25', readings.pm25),
    pm10Band: bandOf('pm10', readings.pm10),
    sleepTimerMinutes: wholeNumber(values.sltm),
    reasons,
    unavailable: Object.fromEntries(words.map(([key, text]) => [key, text ?? NOT_FITTED])),
  };
}

/** The most telling first. */
export function fittedSensors(values: Values): Sensor[] {
  return SENSORS.filter((sensor) => (sourceOf(sensor, values).text ?? NOT_FITTED) !== NOT_FITTED);
}

export function bandOf(sensor: Sensor, value: number | null): Band | null {
  const starts = BAND_STARTS[sensor];
  if (!starts || value === null) return null;
  return Band.options[starts.filter((start) => value >= start).length] ?? null;
}

function sourceOf(sensor: Sensor, values: Values): { text?: string; convert?: (raw: number) => number | null } {
  switch (sensor) {
    // The "r" keys match Dyson's app. The older ones are on another scale, and stop at 149.
    case 'pm25':
      return { text: values.p25r ?? values.pm25 };
    case 'pm10':
      return { text: values.p10r ?? values.pm10 };
    case 'dustIndex':
      return { text: values.pact };
    // Tenths of a kelvin. Absolute zero is no reading.
    case 'temperatureC':
      return { text: values.tact, convert: (raw) => (raw === 0 ? null : (raw * 10 - 27_315) / 100) };
    case 'humidityPercent':
      return { text: values.hact };
    case 'vocIndex':
      return values.va10 === undefined ? { text: values.vact } : { text: values.va10, convert: (raw) => raw / 10 };
    case 'no2Index':
      return { text: values.noxl, convert: (raw) => raw / 10 };
    case 'formaldehydeMgM3':
      return { text: values.hchr, convert: (raw) => raw / 1000 };
    case 'co2Ppm':
      return { text: values.co2r };
  }
}
