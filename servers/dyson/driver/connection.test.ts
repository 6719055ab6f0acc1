import { ResourceUpdatedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { beforeEach, expect, test, vi } from 'vitest';
import { listen, startPurifier, withSettings } from '../testing/peers.ts';
import { serve, uriOf } from '../testing/server.ts';

const NOTHING_STALE = { online: false, summary: 'Offline', readings: [], status: null };

let logged: string[];

beforeEach(() => {
  logged = [];
  const spy = vi.spyOn(console, 'error').mockImplementation((line) => logged.push(line));
  return () => spy.mockRestore();
});

test("twenty commands at once share one connection, run in order, and end in the last one's state", async (context) => {
  const purifier = await startPurifier(context);
  const { call } = await serve(context, { Bedroom: purifier });
  const speeds = Array.from({ length: 20 }, (_, index) => 10 - (index % 10));
  const results = await Promise.all(speeds.map((speed) => call('set_speed', { speed })));
  expect(results.map(({ speed }) => speed)).toEqual(speeds);
  expect(purifier.commands.map(({ fnsp }) => Number(fnsp))).toEqual(speeds);
  expect(purifier.unit.state.fnsp).toBe('0001');
  expect(purifier.logins).toHaveLength(1);
});

test('quick restarts leave no dead connection, and come back under the same short id', async (context) => {
  const purifier = await startPurifier(context);
  const goodbyes = [];
  purifier.broker.on('clientReady', ({ conn }) =>
    conn.on('data', (bytes) => bytes.subarray(-2).equals(Buffer.of(0xe0, 0)) && goodbyes.push(bytes)),
  );
  for (const count of [1, 2]) {
    const { call, close } = await serve(context, { Bedroom: purifier });
    await call('get_status');
    await close();
    await expect.poll(() => [goodbyes.length, purifier.broker.connectedClients]).toEqual([count, 0]);
  }
  expect(purifier.logins).toEqual([expect.stringMatching(/^\w{1,23}$/), purifier.logins[0]]);
});

test('each attempt to reconnect waits twice as long, and the outage is logged once', async (context) => {
  const attempts = [];
  const port = await listen(context, (socket) => {
    attempts.push(performance.now());
    socket.end(Buffer.of(0x20, 2, 0, 3));
  });
  const settings = { serial: 'TS1-EU-AAA0001A', productType: '438', credential: 'secret' };
  await serve(context, { Full: { host: '127.0.0.1', port, settings } }, { shortestWaitMs: 25, longestWaitMs: 400 });
  await expect.poll(() => attempts.length).toBeGreaterThan(5);
  // A busy machine can only lengthen a wait. Timers are allowed to be a little early.
  for (const [index, least] of [25, 50, 100, 200, 400].entries())
    expect(attempts[index + 1] - attempts[index]).toBeGreaterThan(least * 0.8);
  expect(logged).toHaveLength(1);
});

test('a purifier that drops is offline, and is found again without a call', async (context) => {
  const purifier = await startPurifier(context);
  const { call, refusal, state, client } = await serve(context, { Bedroom: purifier });
  await call('set_speed', { speed: 8 });
  await call('get_air_quality');
  await client.subscribeResource({ uri: uriOf(purifier) });
  const told = new Promise((resolve) => client.setNotificationHandler(ResourceUpdatedNotificationSchema, resolve));

  await purifier.stop();
  await told;
  await expect.poll(() => state(purifier)).toMatchObject(NOTHING_STALE);
  for (const text of await Promise.all(['get_status', 'get_air_quality', 'turn_on'].map((tool) => refusal(tool))))
    expect(text).toMatch(/^DEVICE_OFFLINE: Bedroom is offline, last seen at \d{4}-/);
  expect((await call('list_devices')).devices).toMatchObject([{ online: false, lastSeen: expect.any(String) }]);

  const returned = await startPurifier(context, purifier);
  await expect.poll(() => state(purifier)).toMatchObject({ online: true, problem: null, summary: 'On, speed 2' });
  expect(returned.commands).toEqual([]);
  expect(logged).toEqual([expect.stringMatching(/^Bedroom is offline\./), 'Bedroom is back online.']);
});

test('the sensors are polled without a call', async (context) => {
  const purifier = await startPurifier(context);
  const { state } = await serve(context, { Bedroom: purifier }, { pollMs: 50 });
  const fineDust = async () => (await state(purifier)).readings[0];
  await expect.poll(fineDust).toMatchObject({ key: 'pm25', value: expect.any(Number) });
  purifier.unit.press({ fpwr: 'OFF' });
  await expect.poll(fineDust).toMatchObject({ value: null, reason: expect.stringContaining('off') });
});

test('sensors that fall silent give no old readings, and a unit that falls silent is offline', async (context) => {
  const purifier = await startPurifier(context);
  const { call, refusal, state, timing } = await serve(context, { Bedroom: purifier });
  await call('get_air_quality');
  const receive = purifier.unit.receive.bind(purifier.unit);
  purifier.unit.receive = (payload) => payload.includes('SENSOR') || receive(payload);
  // Answers keep their order, so this one comes after any readings that were on their way.
  await call('get_status');
  timing.readingsFreshMs = 0;
  expect(await state(purifier)).toMatchObject({ online: true, readings: [] });

  purifier.unit.receive = () => {};
  timing.answerMs = 50;
  expect(await refusal('get_air_quality')).toMatch(/^DEVICE_OFFLINE: .*stopped answering/);
  expect(await state(purifier)).toMatchObject(NOTHING_STALE);
});

test('a purifier whose connections have filled up is not blamed on its type, and unplugging is advised', async (context) => {
  const purifier = await startPurifier(context);
  const { call, refusal, state } = await serve(context, { Bedroom: purifier });
  await call('get_status');
  purifier.broker.authorizeSubscribe = (_client, _subscription, done) => done(new Error('No slot is free'));
  for (const client of Object.values(purifier.broker.clients)) client.close();
  await expect.poll(() => state(purifier)).toMatchObject(NOTHING_STALE);
  expect(await refusal('get_status')).toMatch(/^DEVICE_OFFLINE: .*no longer answers.*unplug/s);
});

test('a lost command is sent again, and one that is lost twice fails', async (context) => {
  const purifier = await startPurifier(context);
  const { call, refusal } = await serve(context, { Bedroom: purifier }, { confirmMs: 50 });
  purifier.unit.commandsToLose = 1;
  expect(await call('increase_speed')).toMatchObject({ speed: 3, changed: ['fnsp'] });
  purifier.unit.commandsToLose = 4;
  expect(await refusal('set_speed', { speed: 7 })).toMatch(/^NOT_CONFIRMED: .* It reports: On, speed 3.*retry: yes/s);
  expect(await refusal('increase_speed')).toMatch(/^NOT_CONFIRMED: .*set_speed with 4.*retry: no/s);
  expect(purifier.commands).toHaveLength(6);
});

test('a cancelled command is neither sent from the queue nor sent again', async (context) => {
  const purifier = await startPurifier(context);
  const { call } = await serve(context, { Bedroom: purifier }, { confirmMs: 50 });
  const cancel = new AbortController();
  purifier.unit.commandsToLose = 1;
  purifier.broker.on('publish', ({ payload }) => payload.includes('STATE-SET') && cancel.abort());
  const calls = [7, 8].map((speed) => call('set_speed', { speed }, { signal: cancel.signal }));
  expect(await Promise.allSettled(calls)).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);
  expect(await call('turn_off')).toMatchObject({ power: false, speed: 2 });
  expect(purifier.commands).toEqual([{ fpwr: 'ON', auto: 'OFF', fnsp: '0007' }, { fpwr: 'OFF' }]);
});

test('a drop in the middle of a command says that the outcome is unknown', async (context) => {
  const purifier = await startPurifier(context);
  const { refusal } = await serve(context, { Bedroom: purifier });
  purifier.unit.commandsToLose = 1;
  const outcome = refusal('turn_off');
  await expect.poll(() => purifier.commands).not.toEqual([]);
  await purifier.stop();
  expect(await outcome).toMatch(/^NOT_CONFIRMED: .*not known whether it took effect/);
});

test('one badly paired purifier does not hold up another, and no credential is shown', async (context) => {
  const [good, changed] = [await startPurifier(context), await startPurifier(context)];
  const { call, refusal, state } = await serve(context, {
    Good: good,
    Changed: withSettings(changed, { credential: 'out-of-date' }),
    Broken: withSettings(good, { serial: 'NO/SUCH' }),
  });
  const rejected = await refusal('get_status', { device_name: 'Changed' });
  expect(rejected).toMatch(/^WRONG_CREDENTIAL/);
  expect(await state(changed)).toMatchObject({ needsPairing: true });
  expect(await refusal('get_status', { device_name: 'Broken' })).toMatch(/serial must be letters/);
  const listing = await call('list_devices');
  expect(listing.devices.map(({ online }) => online)).toEqual([true, false, false]);

  const shown = rejected + JSON.stringify([listing, logged]);
  for (const secret of ['out-of-date', good.settings.credential]) expect(shown).not.toContain(secret);
});
