import { expect, test, vi } from 'vitest';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';

const SWEEP = { ancp: 'CUST', osal: '0135', osau: '0225' };

// The tool, its arguments, its result, and what goes to a modern unit and to a Link unit.
const WALK = [
  ['set_speed', { speed: 3 }, { speed: 3 }, { fpwr: 'ON', auto: 'OFF', fnsp: '0003' }, { fmod: 'FAN', fnsp: '0003' }],
  ['increase_speed', {}, { speed: 4 }, { fpwr: 'ON', auto: 'OFF', fnsp: '0004' }, { fmod: 'FAN', fnsp: '0004' }],
  ['decrease_speed', { by: 3 }, { speed: 1 }, { fpwr: 'ON', auto: 'OFF', fnsp: '0001' }, { fmod: 'FAN', fnsp: '0001' }],
  ['enable_night_mode', {}, { nightMode: true, changed: ['nmod'] }, { nmod: 'ON' }, { nmod: 'ON' }],
  ['disable_night_mode', {}, { nightMode: false }, { nmod: 'OFF' }, { nmod: 'OFF' }],
  ['enable_oscillation', {}, { oscillation: true }, { fpwr: 'ON', oson: 'ON', ...SWEEP }, { oson: 'ON' }],
  ['disable_oscillation', {}, { oscillation: false }, { oson: 'OFF' }, { oson: 'OFF' }],
  ['set_sleep_timer', { minutes: 90 }, { sleepTimerMinutes: 90 }, { sltm: '0090' }, { sltm: '0090' }],
  ['set_sleep_timer', { minutes: 0 }, { sleepTimerMinutes: null }, { sltm: 'OFF' }, { sltm: 'OFF' }],
  ['enable_auto_mode', {}, { auto: true, speed: null }, { fpwr: 'ON', auto: 'ON' }, { fmod: 'AUTO' }],
  ['turn_off', {}, { power: false }, { fpwr: 'OFF' }, { fmod: 'OFF' }],
  ['set_continuous_monitoring', { enabled: true }, { power: false }, { rhtm: 'ON' }, { fmod: 'OFF', rhtm: 'ON' }],
  ['turn_on', {}, { power: true, auto: true }, { fpwr: 'ON' }, { fmod: 'AUTO' }],
  ['disable_auto_mode', {}, { summary: 'On, speed 1' }, { auto: 'OFF' }, { fmod: 'FAN' }],
];

test('each tool sends one message in the dialect of the unit, and answers with what it confirmed', async (context) => {
  const [modern, link] = [await startPurifier(context, '438K'), await startPurifier(context, '475')];
  const { call } = await serve(context, { Modern: modern, Link: link });
  for (const [tool, args, result] of WALK) {
    const results = await Promise.all(['Modern', 'Link'].map((name) => call(tool, { ...args, device_name: name })));
    expect(results, tool).toMatchObject([
      { device: 'Modern', heatTurnedOff: false, ...result },
      { device: 'Link', heatTurnedOff: false, ...result },
    ]);
  }
  expect(modern.commands).toEqual(WALK.map((row) => row[3]));
  expect(link.commands).toEqual(WALK.map((row) => row[4]));
});

test('bad arguments are refused with the valid choices, and nothing is sent', async (context) => {
  const purifier = await startPurifier(context);
  const { refusal } = await serve(context, { Bedroom: purifier });
  for (const speed of [0, 11, 2.5, '4', null, undefined])
    expect(await refusal('set_speed', { speed })).toMatch(/^INVALID_ARGUMENTS: speed: .*from 1 to 10/);
  for (const [tool, args, choices] of [
    ['increase_speed', { by: -1 }, 'from 1 to 9'],
    ['set_sleep_timer', { minutes: 541 }, 'from 0 to 540'],
    ['set_sweep_angles', { low_degrees: 0, high_degrees: 90 }, 'from 5 to 355'],
    ['set_sweep_angles', { low_degrees: 200, high_degrees: 100 }, 'at least 45 more'],
    ['set_sweep_angles', { low_degrees: 100, high_degrees: 144 }, 'at least 45 more'],
    ['set_sweep_width', { degrees: 60 }, '45, 90, 180, 350'],
    ['set_airflow_direction', { direction: 'up' }, '"front"|"back"'],
    ['set_tilt', { degrees: 10 }, '0, 25, 50'],
    ['start_heating', { target_celsius: 72 }, 'from 1 to 37'],
    ['start_humidifying', { target_percent: 55 }, '30, 40, 50, 60, 70'],
    ['save_preset', { name: 'Storm', speed: 11 }, 'from 1 to 10'],
    ['get_air_quality_history', { hours: 721 }, 'at most 720'],
    ['turn_off', { deviceName: 'Bedroom' }, 'device_name'],
  ]) {
    const text = await refusal(tool, args);
    expect(text).toMatch(/^INVALID_ARGUMENTS/);
    expect(text).toContain(choices);
  }
  expect(purifier.commands).toEqual([]);
});

test('steps of speed add up in a burst, stop at the limits, and are not guessed in auto mode', async (context) => {
  const purifier = await startPurifier(context);
  const { call, refusal } = await serve(context, { Bedroom: purifier });
  const burst = await Promise.all([1, 2, 3].map(() => call('increase_speed')));
  expect(burst.map(({ speed }) => speed)).toEqual([3, 4, 5]);
  for (const _repeat of [1, 2]) expect((await call('increase_speed', { idempotency_key: 'a' })).speed).toBe(6);
  expect(await call('increase_speed', { by: 9 })).toMatchObject({ speed: 10 });

  purifier.commands.length = 0;
  expect(await call('increase_speed')).toMatchObject({ speed: 10, note: 'Speed 10 is already the limit.' });
  purifier.unit.press({ auto: 'ON' });
  await call('get_status');
  expect(await refusal('decrease_speed')).toMatch(/^SPEED_UNKNOWN: .*set_speed/s);
  expect(purifier.commands).toEqual([]);
});

test('a fan that rests in auto mode is counted from a standstill', async (context) => {
  const purifier = await startPurifier(context);
  purifier.unit.state = { ...purifier.unit.state, auto: 'ON', fnsp: 'AUTO', fnst: 'OFF' };
  const { call } = await serve(context, { Bedroom: purifier });
  expect(await call('decrease_speed')).toMatchObject({ auto: true, note: expect.stringContaining('at rest') });
  expect(await call('increase_speed', { by: 2 })).toMatchObject({ auto: false, speed: 2 });
});

test.for(['438', '527', '455'])('a command to a %s waits for its confirmation alone', async (type, context) => {
  const purifier = await startPurifier(context, type);
  const { call } = await serve(context, { Bedroom: purifier });
  await call('save_preset', { name: 'Sleep', speed: 1, night_mode: true });
  await call('get_status');
  // From here on it answers no request, and never says that a part has moved.
  const { unit } = purifier;
  const [receive, press] = [unit.receive.bind(unit), unit.press.bind(unit)];
  unit.receive = (payload) => payload.includes('STATE-SET') && receive(payload);
  unit.press = (keys) => {
    const later = vi.spyOn(globalThis, 'setTimeout').mockReturnValue({ unref() {} });
    press(keys);
    later.mockRestore();
  };
  for (const tool of ['turn_off', 'turn_on', 'increase_speed', 'enable_oscillation', 'apply_preset'])
    expect((await call(tool, tool === 'apply_preset' ? { name: 'Sleep' } : {})).changed, tool).not.toEqual([]);
});

test('a unit that is off is not started by a tool that only calms it', async (context) => {
  const purifier = await startPurifier(context, '475');
  const { call, refusal } = await serve(context, { Bedroom: purifier });
  await call('enable_auto_mode');
  await call('turn_off');
  for (const tool of ['decrease_speed', 'disable_auto_mode', 'enable_night_mode', 'disable_oscillation'])
    expect(await call(tool), tool).toMatchObject({ power: false });
  expect(await refusal('set_sleep_timer', { minutes: 30 })).toMatch(/^TURNED_OFF/);
  expect(await call('turn_on')).toMatchObject({ power: true, auto: false });
});

test("a power-on that follows a Link unit's new speed does not put it back in auto mode", async (context) => {
  const purifier = await startPurifier(context, '475');
  purifier.unit.press({ fmod: 'AUTO' });
  const { call } = await serve(context, { Bedroom: purifier });
  await call('turn_off');
  const [, on] = await Promise.all([call('set_speed', { speed: 7 }), call('turn_on')]);
  expect(on).toMatchObject({ auto: false, speed: 7, changed: [] });
  expect(purifier.commands).toEqual([{ fmod: 'OFF' }, { fmod: 'FAN', fnsp: '0007' }]);
});

test('oscillation comes with a real range when the stored angles are equal, so it keeps going', async (context) => {
  const purifier = await startPurifier(context, '520');
  const { call } = await serve(context, { Desk: purifier });
  await call('enable_oscillation');
  await expect.poll(() => call('get_status')).toMatchObject({ oscillation: true, oscillatingNow: true });
  await call('disable_oscillation');
  expect(purifier.commands).toEqual([{ fpwr: 'ON', oson: 'OION', ...SWEEP }, { oson: 'OIOF' }]);
});
