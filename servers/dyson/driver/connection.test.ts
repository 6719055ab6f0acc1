import { describe, test } from 'vitest';
import { launch } from '../testing/launch.ts';
import { startPurifier, withSettings } from '../testing/peers.ts';

const NOTHING_STALE = { online: false, summary: 'Offline', readings: [], status: null };

describe.concurrent('the connection', () => {
  test('twenty commands at once share it, run in order, and it ends with a DISCONNECT', async (context) => {
    const { expect } = context;
    const [bedroom, office] = [await startPurifier(context), await startPurifier(context, '475')];
    let saidGoodbye = false;
    bedroom.broker.on('clientReady', ({ conn }) =>
      conn.on('data', (bytes) => {
        saidGoodbye = bytes.subarray(-2).equals(Buffer.of(0xe0, 0));
      }),
    );
    const { call, client } = await launch(context, { Bedroom: bedroom, Office: office });

    const speeds = Array.from({ length: 20 }, (_, index) => 10 - (index % 10));
    const results = await Promise.all(speeds.map((speed) => call('set_speed', { speed, device_name: 'Bedroom' })));
    await call('get_air_quality', { device_name: 'Office' });
    expect(results.map(({ speed }) => speed)).toEqual(speeds);
    expect(bedroom.commands.map(({ fnsp }) => Number(fnsp))).toEqual(speeds);
    expect([bedroom.logins.length, office.logins.length]).toEqual([1, 1]);
    expect(bedroom.logins[0]).toMatch(/^\w{1,23}$/);

    await client.close();
    await expect.poll(() => saidGoodbye).toBe(true);
  });

  test('a purifier that drops is offline, and is found again without a call', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    const { call, refusal, state, stderr, subscribe, updates } = await launch(context, { Bedroom: purifier });
    await call('set_speed', { speed: 8 });
    await call('get_air_quality');
    await subscribe(purifier);

    await purifier.stop();
    await expect.poll(() => state(purifier)).toMatchObject(NOTHING_STALE);
    expect(updates).not.toEqual([]);
    for (const text of await Promise.all(['get_status', 'get_air_quality', 'turn_on'].map((tool) => refusal(tool)))) {
      expect(text).toMatch(/^DEVICE_OFFLINE: Bedroom is offline, last seen at \d{4}-/);
    }
    const [listed] = (await call('list_devices')).devices;
    expect(listed).toMatchObject({ online: false, problem: expect.stringContaining('refused') });

    const returned = await startPurifier(context, purifier);
    await expect.poll(() => state(purifier)).toMatchObject({ online: true, problem: null, summary: 'On, speed 2' });
    expect(returned.logins).toEqual(purifier.logins);
    expect(returned.commands).toEqual([]);
    await expect.poll(stderr).toMatch(/^Bedroom is offline\..*\nBedroom is back online\.\n$/);
  });

  test('the sensors are polled without a call', async (context) => {
    const purifier = await startPurifier(context);
    const { state } = await launch(context, { Bedroom: { ...purifier, simulated: true } });
    const fineDust = async () => (await state(purifier)).readings[0];
    await context.expect.poll(fineDust).toMatchObject({ key: 'pm25', value: context.expect.any(Number) });
    purifier.unit.press({ fpwr: 'OFF' });
    await context.expect.poll(fineDust).toMatchObject({ value: null, reason: context.expect.stringContaining('off') });
  });

  test('a purifier that goes silent on an open socket is offline too', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    const { call, refusal, state } = await launch(context, { Bedroom: purifier });
    await call('get_air_quality');
    purifier.unit.receive = () => {};
    expect(await refusal('get_air_quality')).toMatch(/^DEVICE_OFFLINE: .*stopped answering/);
    expect(await state(purifier)).toMatchObject(NOTHING_STALE);
  });

  test('a product type that has answered is not blamed when the purifier sticks', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    const { call, refusal, state } = await launch(context, { Bedroom: purifier });
    await call('get_status');
    purifier.broker.authorizeSubscribe = (_client, _subscription, done) => done(new Error('No slot is free'));
    for (const client of Object.values(purifier.broker.clients)) client.close();
    await expect.poll(() => state(purifier)).toMatchObject(NOTHING_STALE);
    expect(await refusal('get_status')).toMatch(/^DEVICE_OFFLINE: .*no longer answers.*unplug/s);
  });

  test('a drop in the middle of a command says that the outcome is unknown', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    const { refusal } = await launch(context, { Bedroom: purifier });
    purifier.unit.commandsToLose = 2;
    const outcome = refusal('turn_off');
    await expect.poll(() => purifier.commands).not.toEqual([]);
    await purifier.stop();
    expect(await outcome).toMatch(/^NOT_CONFIRMED: .*not known whether it took effect/);
  });

  test('one badly paired purifier does not hold up another, and no credential is shown', async (context) => {
    const { expect } = context;
    const [good, changed] = [await startPurifier(context), await startPurifier(context)];
    const { call, refusal, stderr } = await launch(context, {
      Good: good,
      Changed: withSettings(changed, { credential: 'out-of-date' }),
      Broken: withSettings(good, { serial: 'NO/SUCH' }),
    });
    const rejected = await refusal('get_status', { device_name: 'Changed' });
    expect(rejected).toMatch(/^WRONG_CREDENTIAL: .*pair again/s);
    expect(await refusal('get_status', { device_name: 'Broken' })).toMatch(/serial must be letters/);
    const listing = await call('list_devices');
    expect(listing.devices.map(({ online }) => online)).toEqual([true, false, false]);

    const shown = rejected + JSON.stringify(listing) + stderr();
    for (const secret of ['out-of-date', good.settings.credential]) expect(shown).not.toContain(secret);
  });
});
