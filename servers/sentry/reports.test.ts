import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { scratchFolder } from '../../test/support/scratch.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifestAttributes } from './apk/android-manifest.ts';
import { manifest } from './manifest.ts';
import { lineChart } from './report/chart.ts';
import { start } from './start.ts';
import { compiledManifest } from './testing/compiled-manifest.ts';
import { RELEASES } from './testing/records.ts';
import { startSentry, TOKEN } from './testing/sentry-double.ts';

const [NEW, OLD, HOSTILE] = RELEASES.map(({ version }) => version);
const scratch = scratchFolder();
const apk_folder = join(scratch.path, 'apks');
const sentry = await startSentry();
const settings = { url: sentry.url, organization: 'acme', token: TOKEN };
const server = await connect(manifest, start, { settings: { ...settings, apk_folder } });
afterAll(() => Promise.all([server.close(), sentry.close(), scratch.remove()]));
beforeEach(() => sentry.reset());

const htmlOf = ({ report }) => readFileSync(report.path, 'utf8');

/** `sizes` are those of its other files, which are stored uncompressed. */
function apk(manifest: Buffer, sizes: Record<string, number>): Promise<Buffer> {
  const zip = new ZipFile();
  zip.addBuffer(manifest, 'AndroidManifest.xml');
  for (const [name, size] of Object.entries(sizes)) zip.addBuffer(Buffer.alloc(size), name, { compress: false });
  zip.end();
  return buffer(zip.outputStream);
}

describe('get_sentry_session_stats', () => {
  const stats = (args = {}) => server.call('get_sentry_session_stats', args);

  test('compares releases with the first, by totals', async () => {
    const result = await stats({ project: 'shop', releases: [OLD, NEW, '6.6.0'], period: '10d' });
    expect(result).toMatchObject({
      interval: '1d',
      all_releases: {
        sessions: 24_010,
        users: 900,
        crash_free_sessions_percent: 99.6668,
        sessions_by_status: { healthy: 23_930, crashed: 80 },
      },
      releases: [
        { release: OLD, sessions: 20_000, users: 300, crash_free_sessions_percent: 99.9, points_above_first: null },
        { release: NEW, sessions: 4000, crash_free_sessions_percent: 98.5, points_above_first: -1.4 },
        { release: '6.6.0', sessions: 0, crash_free_sessions_percent: null, points_above_first: null },
      ],
      notes: [expect.stringContaining('full name')],
    });
    // The six days before the new release are a gap, not 0%.
    const points = htmlOf(result)
      .split('<svg')[1]
      .match(/<title>shop@6\.7[^<]*/g);
    expect(points).toEqual([11, 12, 13, 14].map((day) => `<title>${NEW}, 2026-03-${day}: 98.5%`));
  });

  test.each([
    ['24h', '1h', 24],
    ['90d', '1d', 90],
  ])('takes the busiest releases over %s, by %s', async (period, interval, points) => {
    const result = await stats({ period });
    expect(result).toMatchObject({ interval, releases: [{ release: OLD }, { release: NEW }, { release: HOSTILE }] });
    expect(result.all_releases.series).toHaveLength(points);
  });

  test('with no sessions there are no rates', async () => {
    expect(await stats({ environment: 'empty' })).toMatchObject({
      all_releases: { sessions: 0, crash_free_sessions_percent: null },
      releases: [],
      notes: [expect.stringContaining('no sessions')],
    });
  });

  test('refuses a period that Sentry would, and a name that could leave its quotes', async () => {
    for (const bad of [{ period: '200w' }, { period: '5m' }, { period: 'a week' }, { releases: ['a\\'] }])
      expect(await server.refusal('get_sentry_session_stats', bad)).toMatch(/^INVALID_ARGUMENTS/);
  });

  test('its report is linked and self-contained, and text stays text in it', async () => {
    const { content, structuredContent } = await server.result('get_sentry_session_stats', {
      releases: [HOSTILE],
      environment: '</title><img src=x>',
    });
    const html = htmlOf(structuredContent);
    expect(structuredContent.releases[0].sessions).toBe(10);
    expect(html).toContain('&quot;&gt;&lt;script&gt;');
    expect(html).not.toMatch(/<script|<img|<link|href=|url\(|https?:/);
    expect((await server.client.readResource({ uri: content[1].uri })).contents).toMatchObject([
      { mimeType: 'text/html', text: html },
    ]);
    await expect(server.client.readResource({ uri: import.meta.url })).rejects.toThrow('not found');
  });

  test('only the newest reports are kept, and one that cannot be saved loses no data', async () => {
    const folder = join(server.dataFolder, 'reports');
    mkdirSync(folder, { recursive: true });
    for (let n = 100; n < 200; n++) writeFileSync(join(folder, `20200101T000${n}-old.html`), '');
    const { report } = await stats();
    const kept = readdirSync(folder);
    expect([kept.length, kept.includes(`${report.name}.html`), kept.includes('20200101T000100-old.html')]).toEqual([
      100,
      true,
      false,
    ]);
    rmSync(folder, { recursive: true });
    writeFileSync(folder, 'in the way');
    expect(await stats({ releases: [OLD] })).toMatchObject({
      report: null,
      releases: [{ sessions: 28_000 }],
      notes: [expect.stringContaining('not saved')],
    });
    rmSync(folder);
  });
});

describe('get_apk_history', () => {
  const history = (args = {}) => server.call('get_apk_history', args);

  test("pages through Sentry's Android builds, and compares each within its app", async () => {
    const result = await history({ project: 'shop', limit: 4 });
    expect(result.notes).toEqual([expect.stringContaining('more builds than the 4 shown')]);
    expect(result.builds).toMatchObject([
      { id: '6', download_bytes: null, change_bytes: null, problem: 'Its size analysis is still running.' },
      { id: '5', download_bytes: 22_000_000, install_bytes: 44_000_000, change_bytes: 2_000_000, change_percent: 10 },
      { id: '3', app_id: 'com.acme.admin', change_bytes: null },
      { id: '2', commit: 'sha2', change_bytes: -500_000 },
    ]);
    expect(htmlOf(result)).toMatch(/<svg.*\+2 MB \(\+10%\)/s);
    expect(await history({ source: 'sentry', app_id: 'com.none' })).toMatchObject({
      builds: [],
      report: null,
      notes: [expect.stringContaining('no build of com.none')],
    });
  });

  test('where Sentry has no list, it reads builds by their ids', async () => {
    sentry.queue({ status: 404, json: { detail: 'No' } });
    expect(await server.refusal('get_apk_history', { source: 'sentry' })).toContain('build_ids');
    const analysis = (id: string, more: object) => ({
      json: { buildId: id, appInfo: { appId: 'a', dateAdded: `2026-01-0${id}` }, ...more },
    });
    sentry.queue(
      analysis('1', { state: 'COMPLETED', downloadSize: 7 }),
      analysis('2', { state: 'FAILED', downloadSize: null, errorMessage: 'Too big.' }),
    );
    expect((await history({ build_ids: ['1', '2'] })).builds).toMatchObject([
      { problem: 'Its size analysis failed. Too big.' },
      { download_bytes: 7 },
    ]);
    expect(sentry.requests[2].path).toBe('/api/0/organizations/acme/preprodartifacts/2/size-analysis/');
  });

  test('refuses an id that is not one, and a folder that is not there or not set', async () => {
    for (const bad of [{ app_id: 'a OR b' }, { build_ids: ['../1'] }])
      expect(await server.refusal('get_apk_history', bad)).toMatch(/^INVALID_ARGUMENTS/);
    expect(await server.refusal('get_apk_history')).toMatch(/^BAD_SETTING: .*cannot be read/);
    await using plain = await connect(manifest, start, { settings });
    expect(await plain.refusal('get_apk_history', { source: 'folder' })).toMatch(/^NO_FOLDER/);
  });

  test('reads a folder of APKs in the order of their version codes', async () => {
    const of = (versionCode: number, versionName: string) => ({ versionCode, versionName, package: 'com.acme.shop' });
    const newer = await apk(compiledManifest(of(10, '1.10 β'), 'utf8'), {
      'classes2.dex': 900,
      'lib/x86/a.so': 5000,
      'resources.arsc': 30,
    });
    const older = await apk(compiledManifest(of(9, '1.9'), 'utf16le'), { 'classes.dex': 800, 'assets/a': 40 });
    mkdirSync(join(apk_folder, 'old'), { recursive: true });
    const files = {
      'a.APK': newer,
      'old/z.apk': older,
      'cut.apk': older.subarray(0, 500),
      '._a.apk': 'x',
      'notes.txt': 'x',
    };
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(apk_folder, name), bytes);
    const result = await history();
    expect(result).toMatchObject({
      source: 'folder',
      builds: [
        {
          app_id: 'com.acme.shop',
          version: '1.10 β',
          build_number: '10',
          download_bytes: newer.length,
          change_bytes: newer.length - older.length,
          parts_bytes: { code: 900, native_libraries: 5000, resources: 30 },
        },
        { version: '1.9', parts_bytes: { code: 800, assets: 40 } },
      ],
      notes: [expect.stringMatching(/^cut.apk was left out, because it is damaged/)],
    });
    expect(htmlOf(result)).toContain('native libraries');
    expect(sentry.requests).toEqual([]);
  });
});

test('a manifest that is cut anywhere gives its attributes whole or not at all', async () => {
  const word = fc.string({ unit: 'grapheme', maxLength: 5 });
  const check = (name: string, code: number, encoding: 'utf8' | 'utf16le', cut: number) => {
    const file = compiledManifest({ package: name, versionCode: code }, encoding);
    expect(Object.fromEntries(manifestAttributes(file))).toEqual({ package: name, versionCode: String(code) });
    expect(manifestAttributes(file.subarray(0, cut % file.length)).size).toBe(0);
  };
  await fc.assert(fc.property(word, fc.nat(), fc.constantFrom('utf8', 'utf16le'), fc.nat(), check), { seed: 1 });
});

test('a chart keeps every point inside its frame, and its scale within 100%', async () => {
  const check = (values: number[]) => {
    const { text } = lineChart({
      title: '',
      labels: values.map(String),
      series: [{ name: '', values }],
      format: (value) => value.toFixed(4),
      leastStep: 0.01,
      atMost: 100,
    });
    for (const [, y] of text.matchAll(/cy="([^"]*)"/g)) expect(y >= 10 && y <= 192).toBe(true);
    for (const [, tick] of text.matchAll(/"end">([^<]*)/g)) expect(tick >= 0 && tick <= 100).toBe(true);
  };
  const percents = fc.array(
    fc.nat(1_000_000).map((n) => n / 10_000),
    { minLength: 1 },
  );
  await fc.assert(fc.property(percents, check), { seed: 1, examples: [[[100, 100]], [[0]], [[99.99, 100]]] });
});
