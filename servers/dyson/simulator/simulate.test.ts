import { expect, onTestFinished, test, vi } from 'vitest';
import { manifest } from '../manifest.ts';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';
import { Unit } from './unit.ts';

const [kind] = manifest.deviceKinds;

test('a simulated purifier is on loopback, says what it is, and pairs with its own settings', async () => {
  const simulator = await kind.simulate({});
  onTestFinished(() => simulator.stop());
  expect(simulator.host).toBe('127.0.0.1');
  const { id } = await kind.pair(simulator, new AbortController().signal);
  expect(id).toContain('SIMULATED');
  expect(kind.discovery.identify(simulator.instanceName)?.id).toBe(id);
});

test('a port that is taken is named', async () => {
  const first = await kind.simulate({});
  onTestFinished(() => first.stop());
  await expect(kind.simulate({ port: first.port })).rejects.toThrow(`cannot listen on port ${first.port} (EADDRINUSE)`);
});

test('each model can be chosen, and comes back as itself from its settings', async (context) => {
  const units = {};
  for (const model of ['link', 'modern', 'heating', 'humidifying', 'tilting']) {
    const first = await kind.simulate({ options: kind.simulatorOptions.parse({ model }) });
    await first.stop();
    units[model] = await startPurifier(context, { ...first, port: 0 });
  }
  const { call } = await serve(context, units);
  const statusOf = (model) => call('get_status', { device_name: model });
  expect(await statusOf('link')).toMatchObject({ filterHours: 3870, hepaPercent: null });
  expect(await statusOf('modern')).toMatchObject({ hepaPercent: 90, heatMode: null, humidify: null });
  expect(await statusOf('heating')).toMatchObject({ heatMode: false });
  expect(await statusOf('humidifying')).toMatchObject({ humidify: false, waterHardness: 'medium' });
  expect(await statusOf('tilting')).toMatchObject({ tiltDegrees: 25, oscillation: null });
});

test('a unit that loses every second command still ends up as it was told', async (context) => {
  const purifier = await startPurifier(context, { options: { loseEvery: 2 } });
  const { call } = await serve(context, { Flaky: purifier }, { confirmMs: 50 });
  await Promise.all([3, 4, 5].map((speed) => call('set_speed', { speed })));
  expect(purifier.commands.map(({ fnsp }) => Number(fnsp))).toEqual([3, 4, 4, 5, 5]);
});

test('the sleep timer counts down and turns the unit off', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const unit = new Unit('438', () => {});
  unit.press({ sltm: '0002' });
  vi.advanceTimersByTime(61_000);
  expect(unit.state).toMatchObject({ fpwr: 'ON', sltm: '0001' });
  vi.advanceTimersByTime(60_000);
  expect(unit.state).toMatchObject({ fpwr: 'OFF', fnst: 'OFF', sltm: 'OFF' });
});
