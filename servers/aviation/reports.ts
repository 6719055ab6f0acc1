import { z } from 'zod';
import { Category, categoryOf, Decoded, decodeConditions, type Limits, limitsOf, worstOf } from './conditions.ts';
import type { Metar, Period, Taf } from './weather-api.ts';

const NOTE = 'For information only. This is no official briefing: get one from an approved source before you fly.';
const OLD_MINUTES = 90;
const HPA_PER_INHG = 33.8639;

const category = Category.nullable().describe('Null when the ceiling or the visibility is unknown.');
const common = {
  station: z.string(),
  name: z.string().nullable(),
  raw: z.string().describe('As it was issued. It wins over the decoding.'),
  age_minutes: z.int(),
};
const remarks = { warnings: z.array(z.string()), note: z.string() };

export const Observation = z.object({
  ...common,
  observed_at: z.string(),
  flight_category: category,
  decoded: Decoded.extend({
    temperature_celsius: z.number().nullable(),
    dew_point_celsius: z.number().nullable(),
    altimeter_hpa: z.number().nullable(),
    altimeter_inhg: z.number().nullable(),
  }),
  ...remarks,
});

export const Forecast = z.object({
  ...common,
  issued_at: z.string(),
  valid_from: z.string(),
  valid_to: z.string(),
  flight_category: Category.nullable().describe('Of the main period in force now, leaving out TEMPO and PROB.'),
  periods: z.array(
    Decoded.extend({
      change: z.string().describe('INITIAL, FM, BECMG, TEMPO or PROB. The last three state only what differs.'),
      probability_percent: z.number().nullable(),
      from: z.string(),
      to: z.string(),
      complete_by: z.string().nullable(),
      flight_category: category,
      wind_shear: z.string().nullable(),
      not_decoded: z.string().nullable(),
    }),
  ),
  ...remarks,
});

export function observationOf(metar: Metar, now: number): z.input<typeof Observation> {
  // A clear sky comes with no layers. Only the observed part is read, not the trend or the remarks after it.
  const clear = /\b(?:CLR|SKC|NSC|NCD|CAVOK)\b/.exec(`${metar.cover} ${metar.rawOb.split(/ (?:RMK|TEMPO|BECMG) /)[0]}`);
  const clouds = metar.clouds.length === 0 && clear ? [{ cover: clear[0], base: null, type: null }] : metar.clouds;
  // Unlike a TAF's, a METAR's vertical visibility is in hundreds of feet.
  const conditions = decodeConditions({ ...metar, clouds, vertVis: metar.vertVis && metar.vertVis * 100 });
  const limits = limitsOf(conditions);
  const given = Category.safeParse(metar.fltCat).data;
  const age = minutesSince(metar.obsTime, now);
  const { temp, dewp, altim } = metar;
  const readings = {
    wind: conditions.wind,
    visibility: limits.visibilityMiles,
    ceiling: limits.ceilingFeet,
    temperature: temp,
    'dew point': dewp,
    altimeter: altim,
  };
  const missing = Object.entries(readings).flatMap(([name, value]) => (value === null ? name : []));
  return {
    station: metar.icaoId,
    name: metar.name,
    raw: metar.rawOb,
    age_minutes: age,
    observed_at: iso(metar.obsTime),
    flight_category: worstOf([categoryOf(limits), ...(given ? [given] : [])]),
    decoded: {
      ...conditions,
      temperature_celsius: temp,
      dew_point_celsius: dewp,
      altimeter_hpa: altim,
      altimeter_inhg: altim && Number((altim / HPA_PER_INHG).toFixed(2)),
    },
    warnings: [
      ...(age > OLD_MINUTES ? [`This report is ${age} minutes old, so conditions may have changed.`] : []),
      ...(missing.length > 0 ? [`Not reported: ${missing.join(', ')}.`] : []),
    ],
    note: NOTE,
  };
}

export function forecastOf(taf: Taf, now: number): z.input<typeof Forecast> {
  const main = mainPeriods(taf.fcsts);
  const categoryIn = (period: Period): Category | null => {
    const own = main.get(period);
    if (own) return categoryOf(own);
    const beneath = [...main].filter(([{ timeFrom, timeTo }]) => timeFrom < period.timeTo && timeTo > period.timeFrom);
    const merged = beneath.map(([, limits]) => limitsOver(period, limits));
    return worstOf((merged.length > 0 ? merged : [limitsOver(period)]).map(categoryOf));
  };
  const seconds = now / 1000;
  const current = [...main.keys()].findLast(({ timeFrom, timeTo }) => timeFrom <= seconds && seconds < timeTo);
  // Until a BECMG is complete, the conditions before it may still hold.
  const fading =
    current && seconds < (current.timeBec ?? 0)
      ? [...main.keys()].filter(({ timeTo }) => timeTo === current.timeFrom)
      : [];
  return {
    station: taf.icaoId,
    name: taf.name,
    raw: taf.rawTAF,
    age_minutes: minutesSince(taf.issueTime, now),
    issued_at: iso(taf.issueTime),
    valid_from: iso(taf.validTimeFrom),
    valid_to: iso(taf.validTimeTo),
    flight_category: current ? worstOf([current, ...fading].map(categoryIn)) : null,
    periods: taf.fcsts.map((period) => ({
      change: period.fcstChange ?? 'INITIAL',
      probability_percent: period.probability,
      from: iso(period.timeFrom),
      to: iso(period.timeTo),
      complete_by: period.timeBec === null ? null : iso(period.timeBec),
      flight_category: categoryIn(period),
      ...decodeConditions(period),
      wind_shear: period.wshearSpd === null ? null : `${period.wshearSpd} knots from ${period.wshearDir} degrees`,
      not_decoded: period.notDecoded,
    })),
    warnings: [
      ...(seconds >= taf.validTimeTo ? ['This forecast has expired.'] : []),
      ...(seconds < taf.validTimeFrom ? ['This forecast is not in force yet.'] : []),
    ],
    note: NOTE,
  };
}

/** The periods that follow one another, as opposed to TEMPO and PROB, which lie over them. */
function mainPeriods(periods: Period[]): Map<Period, Limits> {
  const main = new Map<Period, Limits>();
  let before: Limits | undefined;
  for (const period of periods.filter(({ fcstChange }) => [null, 'FM', 'BECMG'].includes(fcstChange))) {
    before = limitsOver(period, period.fcstChange === 'BECMG' ? before : undefined);
    main.set(period, before);
  }
  return main;
}

function limitsOver(period: Period, beneath?: Limits): Limits {
  const decoded = decodeConditions(period);
  const own = limitsOf(decoded);
  return {
    ceilingFeet: decoded.clouds.length > 0 ? own.ceilingFeet : (beneath?.ceilingFeet ?? null),
    visibilityMiles: own.visibilityMiles ?? beneath?.visibilityMiles ?? null,
  };
}

function minutesSince(epochSeconds: number, now: number): number {
  return Math.max(0, Math.floor((now / 1000 - epochSeconds) / 60));
}

function iso(epochSeconds: number): string {
  return new Date(epochSeconds * 1000).toISOString().replace('.000', '');
}
