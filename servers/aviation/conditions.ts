import { z } from 'zod';
import type { Conditions } from './weather-api.ts';
import { weatherInWords } from './weather-words.ts';

const CEILINGS = ['BKN', 'OVC', 'OVX'];
const COVERS = new Map(
  Object.entries({
    FEW: 'few',
    SCT: 'scattered',
    BKN: 'broken',
    OVC: 'overcast',
    OVX: 'sky obscured',
    CLR: 'clear',
    SKC: 'clear',
    NSC: 'no significant cloud',
    NCD: 'no cloud detected',
    CAVOK: 'no significant cloud',
  }),
);

/** Worst first. */
export const Category = z.enum(['LIFR', 'IFR', 'MVFR', 'VFR']);
export type Category = z.output<typeof Category>;

export const Decoded = z.object({
  wind: z
    .object({
      direction_degrees: z.number().nullable().describe('From true north. Null when calm or variable.'),
      variable: z.boolean(),
      speed_knots: z.number(),
      gust_knots: z.number().nullable(),
    })
    .nullable(),
  visibility_statute_miles: z.number().nullable(),
  visibility_bound: z.enum(['or more', 'or less']).nullable(),
  weather: z.string().nullable(),
  clouds: z.array(
    z.object({
      cover: z.string(),
      meaning: z.string(),
      base_feet_agl: z.number().nullable(),
      type: z.string().nullable(),
    }),
  ),
  ceiling_feet_agl: z.number().nullable().describe('Null when there is none, or it is not given.'),
});
export type Decoded = z.output<typeof Decoded>;

/** What a flight category rests on. Null is unknown, and a sky with no ceiling has an infinite one. */
export interface Limits {
  ceilingFeet: number | null;
  visibilityMiles: number | null;
}

/** Takes `vertVis` in feet. */
export function decodeConditions({ wdir, wspd, wgst, visib, vertVis, wxString, clouds }: Conditions): Decoded {
  const layers = clouds.flatMap(({ cover, base, type }) =>
    cover
      ? { cover, meaning: COVERS.get(cover) ?? cover, base_feet_agl: cover === 'OVX' ? (base ?? vertVis) : base, type }
      : [],
  );
  if (vertVis !== null && !layers.some(({ cover }) => cover === 'OVX'))
    layers.push({ cover: 'OVX', meaning: 'sky obscured', base_feet_agl: vertVis, type: null });
  const bases = layers.flatMap(({ cover, base_feet_agl: base }) => (CEILINGS.includes(cover) ? (base ?? []) : []));
  const direction = typeof wdir === 'number' && wspd !== 0 ? wdir : null;
  return {
    wind:
      wspd === null
        ? null
        : { direction_degrees: direction, variable: wdir === 'VRB', speed_knots: wspd, gust_knots: wgst },
    ...decodeVisibility(String(visib ?? '').trim()),
    weather: wxString && weatherInWords(wxString),
    clouds: layers,
    ceiling_feet_agl: bases.length > 0 ? Math.min(...bases) : null,
  };
}

export function limitsOf({ clouds, ceiling_feet_agl, visibility_statute_miles }: Decoded): Limits {
  const isKnown = ({ cover, base_feet_agl }: Decoded['clouds'][number]): boolean =>
    CEILINGS.includes(cover) ? base_feet_agl !== null : COVERS.has(cover);
  const ceiling = ceiling_feet_agl ?? Number.POSITIVE_INFINITY;
  // A layer of unknown height may be lower than the ceiling, so only a ceiling that is low already says anything.
  const isTelling = (clouds.length > 0 && clouds.every(isKnown)) || ceiling <= 3000;
  return { ceilingFeet: isTelling ? ceiling : null, visibilityMiles: visibility_statute_miles };
}

/** With one of the two unknown, the other can still show poor conditions, but never VFR. */
export function categoryOf({ ceilingFeet, visibilityMiles }: Limits): Category | null {
  const [feet, miles] = [ceilingFeet ?? Number.POSITIVE_INFINITY, visibilityMiles ?? Number.POSITIVE_INFINITY];
  if (feet < 500 || miles < 1) return 'LIFR';
  if (feet < 1000 || miles < 3) return 'IFR';
  if (feet <= 3000 || miles <= 5) return 'MVFR';
  return ceilingFeet === null || visibilityMiles === null ? null : 'VFR';
}

export function worstOf(categories: (Category | null)[]): Category | null {
  const worst = Category.options.find((category) => categories.includes(category)) ?? null;
  return worst === 'VFR' && categories.includes(null) ? null : worst;
}

function decodeVisibility(text: string): Pick<Decoded, 'visibility_statute_miles' | 'visibility_bound'> {
  const [, sign, whole, top, bottom, plus] =
    /^([MP])?(?:(\d+(?:\.\d+)?)(?![\d/]) ?)?(?:(\d+)\/([1-9]\d*))?(?:SM)?(\+)?$/.exec(text) ?? [];
  if (!whole && !top) return { visibility_statute_miles: null, visibility_bound: null };
  return {
    visibility_statute_miles: Number(whole ?? 0) + Number(top ?? 0) / Number(bottom ?? 1),
    visibility_bound: sign === 'M' ? 'or less' : sign || plus ? 'or more' : null,
  };
}
