import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { decodeAirQuality } from '../protocol/air-quality.ts';
import { historyUri } from '../resource-names.ts';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';
import { seriesOf } from '../ui/series.ts';
import { ReadingLog } from './reading-log.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const iso = (time) => new Date(time).toISOString();

function folderWith(device, rows) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const log = new ReadingLog(folder.path);
  for (const [at, values] of rows) log.record(device, decodeAirQuality(values), at);
  log.close();
  return folder.path;
}

test('history gives means with gaps left as gaps, keeps a peak, and forgets after 30 days', async (context) => {
  const purifier = await startPurifier(context);
  await purifier.stop();
  const { serial } = purifier.settings;
  const start = Math.floor(Date.now() / DAY) * DAY - 2 * DAY;
  const dataFolder = folderWith(serial, [
    [start - 29 * DAY, { p25r: '0900' }],
    [start - 26 * DAY, { p25r: '0005' }],
    [start, { p25r: '0010', tact: '2931' }],
    [start + 20 * MINUTE, { p25r: '0091', tact: 'FAIL' }],
    [start + HOUR, { p25r: 'OFF', tact: 'OFF' }],
    [start + 3 * HOUR, { p25r: '0000', tact: 'INIT' }],
  ]);
  const other = await startPurifier(context);
  const { call, client } = await serve(context, { Hall: purifier, Other: other }, { dataFolder });
  const history = (args) => call('get_air_quality_history', { device_name: 'Hall', ...args });

  const night = { hours: 4, points: 4, until: iso(start + 5 * HOUR).replace('Z', '+01:00') };
  expect(await history(night)).toMatchObject({
    from: iso(start),
    intervalMinutes: 60,
    summary: { pm25: { min: 0, mean: 33.7, max: 91, maxAt: iso(start + 20 * MINUTE) } },
    points: [
      { at: iso(start), pm25: 50.5, temperatureC: 19.95 },
      { at: iso(start + 3 * HOUR), pm25: 0, temperatureC: null },
    ],
  });
  expect(await history({ ...night, device_name: 'Other' })).toMatchObject({ points: [], note: expect.any(String) });
  expect((await history({ hours: 720, until: iso(start - DAY) })).points).toMatchObject([{ pm25: 5 }]);

  const { contents } = await client.readResource({ uri: historyUri(serial, 'week') });
  const charted = seriesOf(JSON.parse(contents[0].text), 'pm25').filter(({ at }) => at >= start);
  expect(charted.slice(0, 5).map(({ value }) => value)).toEqual([50.5, null, null, 0, null]);
});

test('a damaged file is set aside, and the history says so', async (context) => {
  const dataFolder = folderWith('', []);
  writeFileSync(join(dataFolder, 'readings.db'), 'not a database, '.repeat(20));
  writeFileSync(join(dataFolder, 'units.json'), '{"version":');
  const { call } = await serve(context, { Hall: await startPurifier(context) }, { dataFolder });
  await call('get_air_quality');
  const { note, points } = await call('get_air_quality_history');
  const aside = readdirSync(dataFolder).find((name) => name.includes('damaged'));
  expect(note).toContain(join(dataFolder, aside));
  expect(points).not.toEqual([]);
});

test('a file from a newer Patchbay is left alone, and the purifier still works', async (context) => {
  const complaints = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => complaints.mockRestore());
  const dataFolder = folderWith('', []);
  const path = join(dataFolder, 'readings.db');
  const newer = new DatabaseSync(path);
  newer.exec('PRAGMA user_version = 2');
  newer.close();
  const bytes = readFileSync(path);
  const { call, refusal } = await serve(context, { Hall: await startPurifier(context) }, { dataFolder });
  for (const _reading of [1, 2]) expect((await call('get_air_quality')).pm25).toBeTypeOf('number');
  expect(await refusal('get_air_quality_history')).toMatch(/^FILE_TOO_NEW/);
  expect(readFileSync(path)).toEqual(bytes);
  expect(complaints.mock.calls).toEqual([[expect.stringContaining('Readings are not being kept')]]);
});
