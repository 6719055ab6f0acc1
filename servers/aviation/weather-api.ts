import { z } from 'zod';
import { Failure } from '../kit/failure.ts';
import { HttpClient } from '../kit/http/client.ts';
import type { Reply } from '../kit/http/reply.ts';
import type { Query } from '../kit/http/request.ts';
import { listOf, maybe, maybeNumber, maybeText } from '../kit/http/shapes.ts';

/** A station that reports seldom still gives its last report, whose age is then shown. */
const LOOK_BACK_HOURS = 6;
const LONGEST_CACHE_SECONDS = 60;
const NO_KEY_NEEDED = "It needs no token, so check the URL in this server's settings and any proxy in between.";

const numberOrText = maybe(z.union([z.number(), z.string()]));
const epochSeconds = z.number().min(0).max(1e11);

const Conditions = z.object({
  wdir: numberOrText,
  wspd: maybeNumber,
  wgst: maybeNumber,
  visib: numberOrText,
  vertVis: maybeNumber,
  wxString: maybeText,
  clouds: listOf(z.object({ cover: maybeText, base: maybeNumber, type: maybeText })),
});

const Metar = Conditions.extend({
  icaoId: z.string(),
  name: maybeText,
  rawOb: z.string(),
  obsTime: epochSeconds,
  temp: maybeNumber,
  dewp: maybeNumber,
  altim: maybeNumber,
  cover: maybeText,
  fltCat: maybeText,
});

const Period = Conditions.extend({
  timeFrom: epochSeconds,
  timeTo: epochSeconds,
  timeBec: maybe(epochSeconds),
  fcstChange: maybeText,
  probability: maybeNumber,
  wshearDir: maybeNumber,
  wshearSpd: maybeNumber,
  notDecoded: maybeText,
});

const Taf = z.object({
  icaoId: z.string(),
  name: maybeText,
  rawTAF: z.string(),
  // Older replies write "2026-01-31 05:43:00", and mean UTC.
  issueTime: z
    .string()
    .transform((text) => Date.parse(text.replace(/^(\S+)[ T]([\d:.]+)$/, '$1T$2Z')) / 1000)
    .pipe(epochSeconds),
  validTimeFrom: epochSeconds,
  validTimeTo: epochSeconds,
  fcsts: listOf(Period),
});

const Station = z.object({ icaoId: maybeText, site: maybeText, siteType: listOf(z.string()) });

export type Conditions = z.output<typeof Conditions>;
export type Metar = z.output<typeof Metar>;
export type Period = z.output<typeof Period>;
export type Taf = z.output<typeof Taf>;

export class WeatherApi {
  readonly #http: HttpClient;
  readonly #folders: string[];
  readonly #now: () => number;
  readonly #cache = new Map<string, { reply: Reply; until: number }>();

  constructor(baseUrl: string, now: () => number) {
    // An address with no path is the site's, or that of a mirror which serves the API at its root.
    this.#folders = new URL(baseUrl).pathname === '/' ? ['api/data/', ''] : [''];
    const advice = { BAD_TOKEN: NO_KEY_NEEDED, MISSING_SCOPE: NO_KEY_NEEDED };
    this.#http = new HttpClient({ service: 'The weather service', baseUrl, advice });
    this.#now = now;
  }

  async latestMetar(station: string, signal: AbortSignal): Promise<Metar> {
    const reports = await this.#rows('metar', Metar, { ids: station, hours: LOOK_BACK_HOURS }, signal);
    const [latest] = reports.sort((a, b) => b.obsTime - a.obsTime);
    if (latest) return latest;
    throw await this.#noReport(station, 'METAR', signal);
  }

  async latestTaf(station: string, signal: AbortSignal): Promise<Taf> {
    const forecasts = await this.#rows('taf', Taf, { ids: station }, signal);
    const [latest] = forecasts.sort((a, b) => b.issueTime - a.issueTime);
    if (latest) return latest;
    throw await this.#noReport(station, 'TAF', signal);
  }

  async #rows<Row extends { icaoId: string | null }>(
    path: string,
    row: z.ZodType<Row>,
    query: Query,
    signal: AbortSignal,
  ): Promise<Row[]> {
    const request = { query: { ...query, format: 'json' }, signal };
    const paths = this.#folders.map((folder) => folder + path);
    const key = `${path} ${query.ids}`;
    for (const [each, { until }] of this.#cache) if (until <= this.#now()) this.#cache.delete(each);
    const reply = this.#cache.get(key)?.reply ?? (await this.#http.firstFound(paths, request));
    if (reply.status === 204) return [];
    const rows = this.#http.parse(z.array(row), reply);
    const maxAge = Number(/max-age=(\d+)/.exec(reply.headers['cache-control'] ?? '')?.[1] ?? 0);
    if (!this.#cache.has(key))
      this.#cache.set(key, { reply, until: this.#now() + Math.min(maxAge, LONGEST_CACHE_SECONDS) * 1000 });
    return rows.filter(({ icaoId }) => icaoId === query.ids);
  }

  /** An unknown station and a silent one get the same 204, so the list of stations is asked which it is. */
  async #noReport(station: string, kind: 'METAR' | 'TAF', signal: AbortSignal): Promise<Failure> {
    const found = await this.#rows('stationinfo', Station, { ids: station }, signal).catch(() => undefined);
    const failure = (code: string, reason: string, nextStep: string): Failure =>
      new Failure({ code, reason, nextStep, retrySafe: true });
    if (found?.length === 0)
      return failure(
        'UNKNOWN_STATION',
        `There is no ${kind} for ${station}: no such station is known.`,
        "Check the airport's ICAO code.",
      );
    const [{ site = null, siteType = [kind] } = {}] = found ?? [];
    const name = site ? `${station} (${site})` : station;
    return siteType.includes(kind)
      ? failure('NO_REPORT', `There is no recent ${kind} for ${name}.`, 'Check the code, or try a nearby airport.')
      : failure('NO_REPORT', `${name} issues no ${kind}.`, 'Try a larger airport nearby.');
  }
}
