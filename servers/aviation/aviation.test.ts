import * as fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { codesUnderFaults, OWN_CODES, startDouble } from '../kit/http/testing/double.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifest } from './manifest.ts';
import { start } from './start.ts';
import { weatherInWords } from './weather-words.ts';

const NOON = Date.parse('2026-03-01T12:00:00Z') / 1000;
const at = (hours: number) => NOON + hours * 3600;
const PARAMETERS = { metar: ['ids', 'format', 'hours'], taf: ['ids', 'format'], stationinfo: ['ids', 'format'] };

let rows: Record<string, object[]>;
let clock = NOON * 1000;
const service = await startDouble(({ path, query, headers }) => {
  const kind = path.replace('/api/data/', '');
  if (!headers['user-agent']?.includes('Patchbay')) return { status: 403 };
  const unknown = [...query.keys()].find((key) => !PARAMETERS[kind].includes(key));
  if (unknown) return { status: 400, json: { status: 'error', error: `Unexpected query parameter ${unknown}` } };
  if (query.get('format') !== 'json') return { body: 'METAR as plain text' };
  const json = (rows[kind] ?? []).filter(({ icaoId }) => icaoId === query.get('ids'));
  return json.length > 0 ? { json, headers: { 'cache-control': 'max-age=60' } } : { status: 204 };
});
const server = await connect(manifest, (config) => start(config, () => clock), { settings: { url: service.url } });
afterAll(() => Promise.all([server.close(), service.close()]));

/** Moves the clock on and back, which empties the cache. */
async function serve(given: typeof rows) {
  rows = given;
  clock += 3_600_000;
  await server.result('get_aviation_weather', { location: 'ZZZZ' });
  clock = NOON * 1000;
  service.reset();
}
beforeEach(() => serve({}));

const METAR = {
  icaoId: 'KXYZ',
  name: 'Example Field',
  obsTime: NOON - 420,
  reportTime: '2026-03-01T12:00:00.000Z',
  temp: 0,
  dewp: -3,
  wdir: 'VRB',
  wspd: 4,
  visib: '10+',
  altim: 1019.4,
  clouds: [{ cover: 'BKN', base: 4500 }],
  rawOb: 'METAR KXYZ 011153Z VRB04KT 10SM BKN045 00/M03 A3010',
};
async function observe(changes: object) {
  await serve({ metar: [{ ...METAR, ...changes }] });
  return server.call('get_aviation_weather', { location: 'KXYZ' });
}

describe('get_aviation_weather', () => {
  test('gives the newest report, raw and decoded, with its age', async () => {
    rows = {
      metar: [{ ...METAR, obsTime: at(-2), rawOb: 'older' }, METAR, { ...METAR, obsTime: at(-1), rawOb: 'old' }],
    };
    expect(await server.call('get_aviation_weather', { location: ' kxyz ' })).toMatchObject({
      raw: METAR.rawOb,
      age_minutes: 7,
      observed_at: '2026-03-01T11:53:00Z',
      flight_category: 'VFR',
      decoded: {
        wind: { direction_degrees: null, variable: true, speed_knots: 4, gust_knots: null },
        visibility_statute_miles: 10,
        visibility_bound: 'or more',
        ceiling_feet_agl: 4500,
        temperature_celsius: 0,
        altimeter_inhg: 30.1,
      },
      warnings: [],
      note: expect.stringContaining('no official briefing'),
    });
  });

  const layer = (cover: string, base: number | null) => ({ clouds: [{ cover, base }] });
  test.each([
    [layer('OVC', 3000), 'MVFR'],
    [layer('OVC', 1000), 'MVFR'],
    [layer('BKN', 500), 'IFR'],
    [layer('SCT', 200), 'VFR'],
    [{ ...layer('OVX', null), vertVis: 6 }, 'IFR'],
    [{ ...layer('OVX', 200), vertVis: 2 }, 'LIFR'],
    [{ visib: 5 }, 'MVFR'],
    [{ visib: '3' }, 'MVFR'],
    [{ visib: '1 1/2' }, 'IFR'],
    [{ visib: '1/2' }, 'LIFR'],
    [{ visib: 0 }, 'LIFR'],
    [{ visib: '6+', clouds: [], rawOb: 'METAR KXYZ 011150Z 00000KT CAVOK' }, 'VFR'],
    [{ fltCat: 'IFR' }, 'IFR'],
    [{ visib: '' }, null],
    [{ visib: null, ...layer('OVC', 800) }, 'IFR'],
    [layer('BKN', null), null],
    [{ clouds: [] }, null],
  ])('%j is %s', async (changes, category) => {
    expect((await observe(changes)).flight_category).toBe(category);
  });

  test('says what is missing, and that a report is old', async () => {
    const { decoded, warnings } = await observe({ obsTime: at(-3), temp: null, altim: undefined, wdir: 0, wspd: 0 });
    expect(decoded).toMatchObject({
      temperature_celsius: null,
      altimeter_inhg: null,
      wind: { direction_degrees: null, variable: false },
    });
    expect(warnings).toEqual([expect.stringContaining('180 minutes old'), 'Not reported: temperature, altimeter.']);
  });

  test('keeps a reply for a minute, while its age goes on', async () => {
    await observe({ obsTime: NOON - 30 });
    clock += 59_000;
    expect((await server.call('get_aviation_weather', { location: 'KXYZ' })).age_minutes).toBe(1);
    expect(service.requests).toHaveLength(1);
    clock += 1000;
    await server.call('get_aviation_weather', { location: 'KXYZ' });
    expect(service.requests).toHaveLength(2);
  });
});

describe('get_aviation_weather_forecast', () => {
  const period = (fcstChange: string | null, from: number, to: number, more: object) => ({
    fcstChange,
    timeFrom: at(from),
    timeTo: at(to),
    wspd: null,
    visib: '',
    vertVis: null,
    clouds: [],
    ...more,
  });
  const TAF = {
    icaoId: 'KXYZ',
    issueTime: '2026-03-01T10:40:00.000Z',
    validTimeFrom: at(-1),
    validTimeTo: at(23),
    rawTAF: 'TAF KXYZ 011040Z 0111/0211',
    fcsts: [
      period(null, -1, 4, {
        wdir: 360,
        wspd: 12,
        wgst: 25,
        visib: '6+',
        clouds: [{ cover: 'BKN', base: 2500, type: 'CB' }],
      }),
      period('TEMPO', -1, 2, { probability: 30, visib: 2, wxString: '+TSRA' }),
      period('TEMPO', 2, 3, { wdir: 200, wspd: 30 }),
      period('BECMG', 4, 10, { timeBec: at(6), clouds: [{ cover: 'NSC', base: null }] }),
      period('FM', 10, 23, { visib: 4, vertVis: 200, clouds: [{ cover: 'OVX', base: null }] }),
    ],
  };
  const forecast = () => server.call('get_aviation_weather_forecast', { location: 'KXYZ' });

  test('decodes each period, taking what it leaves out from the one beneath', async () => {
    rows = { taf: [{ ...TAF, issueTime: '2026-03-01 05:00:00', rawTAF: 'superseded' }, TAF] };
    expect(await forecast()).toMatchObject({
      raw: TAF.rawTAF,
      age_minutes: 80,
      flight_category: 'MVFR',
      note: expect.stringContaining('no official briefing'),
      periods: [
        { change: 'INITIAL', flight_category: 'MVFR', wind: { direction_degrees: 360, gust_knots: 25 } },
        { probability_percent: 30, flight_category: 'IFR', weather: 'thunderstorm with heavy rain', wind: null },
        { flight_category: 'MVFR', visibility_statute_miles: null },
        { flight_category: 'VFR', complete_by: '2026-03-01T18:00:00Z' },
        { flight_category: 'LIFR', ceiling_feet_agl: 200 },
      ],
    });
  });

  test.each([
    [5, 'MVFR', []],
    [7, 'VFR', []],
    [24, null, ['This forecast has expired.']],
  ])('after %i hours the category is %s', async (hours, flight_category, warnings) => {
    rows = { taf: [TAF] };
    clock = at(hours) * 1000;
    expect(await forecast()).toMatchObject({ flight_category, warnings });
  });

  test('tells an airfield without a TAF from an unknown station', async () => {
    rows = { stationinfo: [{ icaoId: 'K1A5', site: 'Hill Strip', siteType: ['METAR'] }] };
    const refusal = (tool: string) => server.refusal(tool, { location: 'K1A5' });
    expect(await refusal('get_aviation_weather_forecast')).toMatch(/^NO_REPORT: K1A5 \(Hill Strip\) issues no TAF/);
    service.queue({ json: [] });
    expect(await refusal('get_aviation_weather')).toMatch(/^NO_REPORT: There is no recent METAR/);
  });
});

describe.each(['get_aviation_weather', 'get_aviation_weather_forecast'])('%s', (tool) => {
  test('refuses what is not one ICAO code, and asks nobody', async () => {
    for (const location of ['MCO', 'Orlando', 'KMCO,KJFK', 'K&x=', ''])
      expect(await server.refusal(tool, { location })).toMatch(/^INVALID_ARGUMENTS: .*ICAO/);
    expect(service.requests).toEqual([]);
  });

  test('words each failure of the service', async () => {
    const codes = await codesUnderFaults(service, () => server.refusal(tool, { location: 'KXYZ' }));
    expect(codes).toEqual({ ...OWN_CODES, NO_CONTENT: 'UNKNOWN_STATION' });
  });
});

test('weather groups are spelt out, and none is lost', async () => {
  expect(weatherInWords('-SHRASN VCTS FZFG BCFG +FC XX')).toBe(
    'light rain and snow showers, thunderstorm in the vicinity, freezing fog, patches of fog, tornado or waterspout, XX',
  );
  const group = fc.stringMatching(/^[-+]?[A-Z]{1,6}$/);
  const check = (groups: string[]) =>
    weatherInWords(groups.join(' ')).split(', ').filter(Boolean).length === groups.length;
  await fc.assert(fc.property(fc.array(group, { minLength: 1 }), check), { seed: 1 });
});
