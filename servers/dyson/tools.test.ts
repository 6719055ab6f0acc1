import { describe, test } from 'vitest';
import { launch, SDKS, uriOf } from './testing/launch.ts';
import { startPurifier } from './testing/peers.ts';

const DIALECTS = [
  {
    dialect: 'modern',
    productType: '438K',
    sent: [{ fpwr: 'ON', auto: 'OFF', fnsp: '0004' }, { fpwr: 'OFF' }, { fpwr: 'ON' }],
    dust: 'pm25',
    notFitted: 'dustIndex',
  },
  {
    dialect: 'Link',
    productType: '475',
    sent: [{ fmod: 'FAN', fnsp: '0004' }, { fmod: 'OFF' }, { fmod: 'FAN' }],
    dust: 'dustIndex',
    notFitted: 'pm25',
  },
];

describe.concurrent.for(SDKS)('with the %s client', (sdk) => {
  test.for(DIALECTS)('every tool works in the $dialect dialect', async (unit, context) => {
    const { expect } = context;
    const purifier = await startPurifier(context, unit.productType);
    const { call, client, stderr } = await launch(context, { Bedroom: { ...purifier, simulated: true } }, sdk);
    if ('getProtocolEra' in client) expect(client.getProtocolEra()).toBe('modern');

    const { tools } = await client.listTools();
    expect(Object.fromEntries(tools.map(({ name, annotations }) => [name, annotations.readOnlyHint]))).toEqual({
      turn_on: false,
      turn_off: false,
      set_speed: false,
      get_status: true,
      get_air_quality: true,
      list_devices: true,
    });

    const set = await call('set_speed', { speed: 4 });
    expect(set).toMatchObject({ device: 'Bedroom', simulated: true, power: true, speed: 4, heatTurnedOff: false });
    expect(purifier.unit.state.fnsp).toBe('0004');

    const air = await call('get_air_quality');
    expect(air[unit.dust]).toBeTypeOf('number');
    expect(air.temperatureC).toBeGreaterThan(20);
    expect(air.temperatureC).toBeLessThan(23);
    expect(air[unit.notFitted]).toBeNull();
    expect(air.reasons[unit.notFitted]).toMatch(/no such sensor/);

    // The motor is reported apart from the power, and a result does not wait long for it.
    expect(await call('turn_off')).toMatchObject({ power: false });
    await expect.poll(() => call('get_status')).toMatchObject({ fanRunning: false });
    const asleep = await call('get_air_quality');
    expect(asleep.temperatureC).toBeNull();
    expect(asleep.reasons.temperatureC).toMatch(/off while the purifier is off/);

    expect(await call('turn_on')).toMatchObject({ power: true, speed: 4 });
    await expect.poll(() => call('get_status')).toMatchObject({ fanRunning: true });
    expect(await call('get_status')).toMatchObject({ power: true, auto: false, speed: 4, heatMode: null });
    expect((await call('list_devices')).devices).toMatchObject([
      { name: 'Bedroom', id: purifier.settings.serial, online: true, problem: null, summary: 'On, speed 4' },
    ]);
    expect(purifier.commands).toEqual(unit.sent);
    expect(stderr()).toBe('');
  });

  test('a subscriber hears of changes to its device alone, until it unsubscribes', async (context) => {
    const { expect } = context;
    const [watched, other] = [await startPurifier(context), await startPurifier(context)];
    const { client, state, subscribe, updates } = await launch(context, { Watched: watched, Other: other }, sdk);
    const { resources } = await client.listResources();
    expect(resources.map(({ uri }) => uri)).toEqual([uriOf(watched), uriOf(other)]);
    await expect(client.readResource({ uri: 'device://state/none' })).rejects.toThrow(/not found/i);
    await expect.poll(async () => (await state(watched)).readings[0]).toMatchObject({ key: 'pm25', unit: 'µg/m³' });

    const unsubscribe = await subscribe(watched);
    other.unit.press({ fnsp: '0003' });
    watched.unit.press({ fnsp: '0009' });
    await expect.poll(() => state(other)).toMatchObject({ summary: 'On, speed 3' });
    await expect.poll(() => state(watched)).toMatchObject({ summary: 'On, speed 9', status: { speed: 9 } });
    await expect.poll(() => new Set(updates)).toEqual(new Set([uriOf(watched)]));

    await unsubscribe();
    await state(watched);
    updates.length = 0;
    watched.unit.press({ fpwr: 'OFF' });
    await expect.poll(() => state(watched)).toMatchObject({ summary: 'Off' });
    expect(updates).toEqual([]);
  });

  test('a cancelled command is neither sent from the queue nor sent again', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    const { call } = await launch(context, { Bedroom: purifier }, sdk);
    purifier.unit.commandsToLose = 1;
    const cancel = new AbortController();
    const calls = Promise.allSettled([7, 8].map((speed) => call('set_speed', { speed }, { signal: cancel.signal })));
    await expect.poll(() => purifier.commands).toHaveLength(1);
    cancel.abort();
    expect(await calls).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);

    expect(await call('turn_off')).toMatchObject({ power: false, speed: 2 });
    expect(purifier.commands).toEqual([{ fpwr: 'ON', auto: 'OFF', fnsp: '0007' }, { fpwr: 'OFF' }]);
  });

  test('device_name ignores case and is remembered for each client', async (context) => {
    const { expect } = context;
    const [bedroom, office] = [await startPurifier(context), await startPurifier(context, '475')];
    const { call, refusal } = await launch(context, { Bedroom: bedroom, Büro: office }, sdk);
    const [claude, cursor] = [{ client: 'claude' }, { client: 'cursor' }];

    expect(await refusal('turn_off', {}, claude)).toMatch(/^AMBIGUOUS_TARGET: .*"Bedroom", "Büro"/s);
    expect(await call('get_status', { device_name: 'BÜRO' }, claude)).toMatchObject({ device: 'Büro' });
    expect(await refusal('turn_off', {}, cursor)).toMatch(/^AMBIGUOUS_TARGET/);
    expect(await call('get_status', { device_name: 'bedroom' }, cursor)).toMatchObject({ device: 'Bedroom' });
    expect(await call('set_speed', { speed: 6 }, claude)).toMatchObject({ device: 'Büro' });

    expect(await refusal('turn_off', { device_name: 'Hall' }, claude)).toMatch(/^UNKNOWN_DEVICE: .*"Bedroom", "Büro"/s);
    expect(await refusal('turn_off', {}, claude)).toMatch(/^AMBIGUOUS_TARGET/);
    expect(await refusal('turn_off', { deviceName: 'Büro' }, cursor)).toMatch(/^INVALID_ARGUMENTS: .*device_name/s);
    expect([bedroom.commands, office.commands]).toEqual([[], [{ fmod: 'FAN', fnsp: '0006' }]]);
  });
});

describe.concurrent('commands', () => {
  test.for([
    { productType: '527', off: { fpwr: 'OFF' } },
    { productType: '455', off: { fmod: 'OFF' } },
  ])('powering on a $productType that kept heat mode turns heat off and says so', async (unit, context) => {
    const { expect } = context;
    const purifier = await startPurifier(context, unit.productType);
    const { call } = await launch(context, { Heater: purifier });

    for (const [tool, args] of [['turn_on'], ['set_speed', { speed: 5 }]]) {
      purifier.unit.press({ ...unit.off, hmod: 'HEAT' });
      const result = await call(tool, args);
      expect(result).toMatchObject({ power: true, heatMode: false, heatTurnedOff: true });
      expect(result.note).toMatch(/Heat mode .* turned off/);
    }
    // In the message that powers it on, so that the element never starts.
    expect(purifier.commands).toMatchObject([{ hmod: 'OFF' }, { hmod: 'OFF' }]);

    purifier.unit.press({ hmod: 'HEAT' });
    expect(await call('set_speed', { speed: 6 })).toMatchObject({ heatMode: true, heatTurnedOff: false });
  });

  test.for([
    { productType: '438', auto: { auto: 'ON' } },
    { productType: '475', auto: { fmod: 'AUTO' } },
  ])('a $productType resumes auto mode after a power-off, and leaves it for a speed', async (unit, context) => {
    const { expect } = context;
    const purifier = await startPurifier(context, unit.productType);
    purifier.unit.press(unit.auto);
    const { call } = await launch(context, { Bedroom: purifier });
    await call('turn_off');
    expect(await call('turn_on')).toMatchObject({ power: true, auto: true, speed: null });
    expect(await call('set_speed', { speed: 10 })).toMatchObject({ auto: false, speed: 10 });
  });

  test('nothing is sent for a bad speed, or for a command that changes nothing', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    const { call, refusal } = await launch(context, { Bedroom: purifier });
    for (const speed of [0, 11, 2.5, '4', null, undefined]) {
      expect(await refusal('set_speed', { speed })).toMatch(/^INVALID_ARGUMENTS: speed: .*from 1 to 10/);
    }
    expect(await call('turn_on')).toMatchObject({ power: true });
    expect(purifier.commands).toEqual([]);
  });

  test('a lost command is sent again, and one that is lost twice fails', async (context) => {
    const { expect } = context;
    const [flaky, deaf] = [await startPurifier(context), await startPurifier(context)];
    const { call, refusal } = await launch(context, { Flaky: flaky, Deaf: deaf });
    flaky.unit.commandsToLose = 1;
    deaf.unit.commandsToLose = 2;
    const [result, text] = await Promise.all([
      call('set_speed', { speed: 7, device_name: 'Flaky' }),
      refusal('set_speed', { speed: 7, device_name: 'Deaf' }),
    ]);
    expect(result.speed).toBe(7);
    expect(text).toMatch(/^NOT_CONFIRMED: Deaf .* It reports: On, speed 2/);
    expect([flaky.commands.length, deaf.commands.length]).toEqual([2, 2]);
  });
});
