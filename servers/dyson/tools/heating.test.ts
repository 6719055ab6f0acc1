import { expect, test } from 'vitest';
import { manifest } from '../manifest.ts';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';

test('starting the heater asks first, and stopping it is a stop', () => {
  expect(manifest).toMatchObject({ askBefore: ['start_heating'], stops: ['stop_heating'] });
});

test('the heater takes whole degrees both ways, stops, and is never a remembered device', async (context) => {
  const [modern, link] = [await startPurifier(context, '527K'), await startPurifier(context, '455')];
  link.unit.press({ fmod: 'OFF' });
  const { call, refusal } = await serve(context, { Modern: modern, Link: link });
  for (const device_name of ['Modern', 'Link']) {
    expect(await call('start_heating', { target_celsius: 23, device_name })).toMatchObject({
      summary: 'On, speed 2, heat to 23 °C',
      heatTargetC: 23,
      heatTurnedOff: false,
    });
    expect(await refusal('start_heating', { target_celsius: 30 })).toMatch(/^AMBIGUOUS_TARGET/);
    expect(await call('set_speed', { speed: 6 })).toMatchObject({ heatMode: true, heatTurnedOff: false });
    expect(await call('stop_heating', { device_name })).toMatchObject({
      device: device_name,
      power: true,
      heatMode: false,
    });
  }
  const heat = { hmod: 'HEAT', hmax: '2960' };
  expect(modern.commands).toEqual([{ fpwr: 'ON', ...heat }, expect.anything(), { hmod: 'OFF' }]);
  expect(link.commands).toEqual([{ fmod: 'FAN', ...heat }, expect.anything(), { hmod: 'OFF' }]);

  modern.unit.press({ tilt: 'TILT' });
  expect(await refusal('start_heating', { target_celsius: 23, device_name: 'Modern' })).toMatch(/^TIPPED_OVER/);
  expect(modern.commands).toHaveLength(3);
});

const POWER_ONS = [
  ['turn_on'],
  ['set_speed', { speed: 5 }],
  ['increase_speed'],
  ['enable_auto_mode'],
  ['enable_oscillation'],
  ['apply_preset', { name: 'Day' }],
];

test.for([
  ['455', { fmod: 'OFF' }, POWER_ONS],
  [
    '527',
    { fpwr: 'OFF' },
    [...POWER_ONS, ['set_sweep_width', { degrees: 45 }], ['set_sweep_angles', { low_degrees: 5, high_degrees: 90 }]],
  ],
])('every other way to power on a %s turns heat off and says so', async ([type, off, tools], context) => {
  const purifier = await startPurifier(context, type);
  const { call } = await serve(context, { Heater: purifier });
  await call('save_preset', { name: 'Day', power: true, speed: 8 });
  for (const [tool, args] of tools) {
    purifier.unit.press({ ...off, hmod: 'HEAT' });
    await call('get_status');
    const result = await call(tool, args);
    expect(result, tool).toMatchObject({ power: true, heatMode: false, heatTurnedOff: true });
    expect(result.note).toMatch(/Heat mode .* turned off/);
    // In the message that powers it on, so that the element never starts.
    expect(purifier.commands.splice(0)[0]).toMatchObject({ hmod: 'OFF' });
  }
});

test('a unit that takes the power but misses the heat key gets that key again', async (context) => {
  const purifier = await startPurifier(context, '527');
  const { unit } = purifier;
  unit.press({ fpwr: 'OFF', hmod: 'HEAT' });
  const receive = unit.receive.bind(unit);
  let isFirst = true;
  unit.receive = (payload) => {
    const misses = isFirst && payload.includes('STATE-SET');
    isFirst &&= !misses;
    receive(misses ? payload.replace('hmod', 'none') : payload);
  };
  const { call } = await serve(context, { Heater: purifier }, { confirmMs: 50 });
  expect(await call('turn_on')).toMatchObject({ power: true, heatMode: false, heatTurnedOff: true });
  expect(purifier.commands).toHaveLength(2);
});

test('a stop goes ahead of waiting commands and cancels a waiting start, but not a later one', async (context) => {
  const purifier = await startPurifier(context, '527');
  purifier.unit.press({ hmod: 'HEAT' });
  const { call, refusal } = await serve(context, { Heater: purifier });
  const speeds = Promise.all([3, 4, 5, 6, 7, 8].map((speed) => call('set_speed', { speed })));
  const overtaken = refusal('start_heating', { target_celsius: 30 });
  const stopped = call('stop_heating');
  const later = call('start_heating', { target_celsius: 24 });

  expect(await stopped).toMatchObject({ heatMode: false });
  expect(await overtaken).toMatch(/^STOPPED/);
  expect((await speeds).at(-1)).toMatchObject({ speed: 8, heatMode: false });
  expect(await later).toMatchObject({ heatMode: true, heatTargetC: 24 });
  expect(purifier.commands.slice(0, 2)).toContainEqual({ hmod: 'OFF' });
  expect(purifier.commands.flatMap(({ hmax }) => hmax ?? [])).toEqual(['2970']);
});

test.for([
  ['527', { fpwr: 'OFF' }, 'set_speed', { speed: 5 }],
  ['455', { fmod: 'OFF' }, 'set_speed', { speed: 5 }],
  ['455', { fmod: 'OFF' }, 'set_continuous_monitoring', { enabled: true }],
])(
  'a %s that went to %o with heat mode on, and never said so, is not heated by %s',
  async ([type, off, tool, args], context) => {
    const purifier = await startPurifier(context, type);
    const { unit } = purifier;
    const running = { ...unit.state, rhtm: 'OFF' };
    const { call } = await serve(context, { Heater: purifier });
    for (const believed of [{}, off, { hmod: 'HEAT' }]) {
      unit.state = { ...running, ...believed };
      await call('get_status');
      unit.state = { ...running, ...off, hmod: 'HEAT' };
      const { power, heatMode, heatTurnedOff } = await call(tool, args);
      expect({ heatMode, heatTurnedOff }).toEqual({ heatMode: !power, heatTurnedOff: power });
    }
  },
);

test('a stop that names no device stops every heater, even if one is offline', async (context) => {
  const [Hall, Study, Fan] = await Promise.all(['527', '455', '438'].map((type) => startPurifier(context, type)));
  const { call, refusal } = await serve(context, { Hall, Study, Fan });
  const start = (device_name) => call('start_heating', { target_celsius: 25, device_name });
  await Promise.all([start('Hall'), start('Study')]);
  expect((await call('stop_heating')).stopped).toMatchObject([{ device: 'Hall' }, { device: 'Study' }]);
  expect([Hall.unit.state.hmod, Study.unit.state.hmod, Fan.commands]).toEqual(['OFF', 'OFF', []]);
  expect(await refusal('stop_heating', { device_name: 'Fan' })).toMatch(/^UNSUPPORTED/);

  await start('Study');
  await Hall.stop();
  expect(await refusal('stop_heating')).toMatch(/^DEVICE_OFFLINE: Hall is offline.* Study has stopped\./);
  expect(Study.unit.state.hmod).toBe('OFF');
});

test('a stop waits out neither a lost command nor a dropped connection', async (context) => {
  const purifier = await startPurifier(context, '527');
  const { call, refusal, timing } = await serve(context, { Heater: purifier });
  await call('start_heating', { target_celsius: 25 });
  purifier.unit.commandsToLose = 1;
  const stopped = call('stop_heating');
  await expect.poll(() => purifier.commands, { interval: 5 }).toHaveLength(2);
  for (const client of Object.values(purifier.broker.clients)) client.close();
  expect(await stopped).toMatchObject({ heatMode: false });

  await call('start_heating', { target_celsius: 25 });
  timing.stopGraceMs = 0;
  purifier.unit.commandsToLose = 1;
  const lost = refusal('enable_night_mode');
  await expect.poll(() => purifier.unit.commandsToLose, { interval: 5 }).toBe(0);
  expect(await call('stop_heating')).toMatchObject({ heatMode: false });
  await purifier.stop();
  expect(await lost).toMatch(/^NOT_CONFIRMED: .*Heater is offline, last seen at/);
});
