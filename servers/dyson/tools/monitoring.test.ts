import { expect, test } from 'vitest';
import { manifest } from '../manifest.ts';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';

const WIRE = { tact: '2947', p25r: '0062', pm25: '0031', p10r: '0070', pm10: '0020', va10: '0058', noxl: '0012' };

test("readings match Dyson's app: the newer particle keys, tenths of an index, and kelvin converted once", async (context) => {
  const purifier = await startPurifier(context, '664');
  purifier.unit.forcedSensors = { ...WIRE, hchr: '0043', hcho: '0017' };
  const { call, state } = await serve(context, { Hall: purifier });
  const air = { temperatureC: 21.55, pm25: 62, pm10: 70, vocIndex: 5.8, no2Index: 1.2, formaldehydeMgM3: 0.043 };
  expect(await call('get_air_quality')).toMatchObject({ ...air, overallBand: 'poor', dustIndex: null });

  const { readings, readingsFreshUntil } = await state(purifier);
  const metrics = manifest.metrics.map(({ name, reading }) => [
    name,
    readings.find(({ key }) => key === reading)?.value,
  ]);
  expect(Object.fromEntries(metrics)).toMatchObject({ pm25: 62, voc: 5.8, temperature: 21.6, dust: undefined });
  expect(Date.parse(readingsFreshUntil)).toBeGreaterThan(Date.now());
});

test('a word in place of a number is no reading, no fault and no history', async (context) => {
  const purifier = await startPurifier(context);
  purifier.unit.forcedSensors = { tact: 'FAIL', p25r: 'fail', va10: 'INIT' };
  const { call } = await serve(context, { Hall: purifier });
  expect(await call('get_air_quality')).toMatchObject({
    temperatureC: null,
    pm25: null,
    vocIndex: null,
    formaldehydeMgM3: null,
    reasons: { temperatureC: expect.stringContaining('fault'), vocIndex: 'The sensor is warming up.' },
    unavailable: { tact: 'FAIL', p25r: 'FAIL', va10: 'INIT', hchr: 'NONE' },
  });
  expect(await call('check_health')).toMatchObject({ healthy: true, findings: [] });
  expect(Object.keys((await call('get_air_quality_history')).summary)).toEqual(['pm10', 'humidityPercent', 'no2Index']);

  await call('turn_off');
  expect((await call('get_air_quality')).reasons.pm10).toMatch(/off while the purifier is off/);
});

test('the status keeps what a unit says only in passing: its head angle and its last change', async (context) => {
  const purifier = await startPurifier(context);
  const { call } = await serve(context, { Hall: purifier });
  expect(await call('get_status')).toMatchObject({ headAngle: null, changed: [], heatMode: null });
  const { productType, serial } = purifier.settings;
  const topic = `${productType}/${serial}/status/current`;
  purifier.broker.publish({ topic, payload: '{"msg":"LOCATION","apos":"0201"}' }, () => {});
  purifier.unit.press({ nmod: 'ON', fdir: 'OFF' });
  await expect.poll(() => call('get_status')).toMatchObject({ headAngle: 201, changed: ['fdir', 'nmod'] });
});

test('health names what needs doing, and ignores the codes that working units report', async (context) => {
  const [link, mist] = [await startPurifier(context, '475'), await startPurifier(context, '358K')];
  const { call } = await serve(context, { Link: link, Mist: mist });
  expect(await call('check_health', { device_name: 'Link' })).toMatchObject({
    healthy: true,
    findings: [],
    filterPercent: 90,
    lastErrorCode: '02C0',
    activeFaults: { 'product-errors': [], 'product-warnings': [], 'module-errors': [], 'module-warnings': ['srnk'] },
  });
  link.unit.press({ filf: '0300' });
  expect(await call('check_health')).toMatchObject({
    healthy: true,
    findings: [{ severity: 'notice', text: 'A filter has 7% left. Order a new one.' }],
  });

  mist.unit.press({ hflr: '0000', wacd: 'FLTR' });
  mist.unit.faults = { errors: ['wpmp', 'ui02'], warnings: ['fltr', 'tnke', 'etwd'] };
  const { healthy, findings } = await call('check_health', { device_name: 'Mist' });
  expect(healthy).toBe(false);
  expect(findings.map(({ severity, text }) => `${severity}: ${text}`)).toEqual([
    'problem: The filter is spent. Replace it.',
    expect.stringMatching(/^problem: .*wpmp, probably in the water pump/),
    'problem: The water tank is empty. Fill it.',
    expect.stringMatching(/^notice: .*ui02/),
    expect.stringMatching(/^notice: .*etwd/),
  ]);
});

test('a unit that hangs up on the fault topic is still checked, and is not asked again', async (context) => {
  const purifier = await startPurifier(context);
  purifier.broker.authorizeSubscribe = (_client, subscription, done) =>
    done(subscription.topic.endsWith('/faults') ? new Error('One topic only') : null, subscription);
  const { call } = await serve(context, { Hall: purifier });
  for (const _check of [1, 2]) {
    expect(await call('check_health')).toMatchObject({ healthy: true, hepaPercent: 90, activeFaults: null });
  }
  expect(purifier.logins).toHaveLength(2);
});
