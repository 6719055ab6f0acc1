import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { startPurifier } from '../../servers/dyson/testing/peers.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { freePort } from '../support/scratch.ts';
import { pairingFlags, simulate } from '../support/simulator.ts';

const deviceOf = async (hub) => (await hub.api.hub.state.query()).devices[0];

test('a purifier is discovered, paired once, renamed, followed live, and removed with its server', async () => {
  await using hub = await TestHub.start();
  const unit = await simulate(hub);
  const found = {
    kind: 'dyson',
    id: unit.serial,
    simulated: true,
    host: '127.0.0.1',
    port: unit.port,
    settings: { serial: unit.serial, productType: '438' },
  };
  await expect.poll(() => hub.json(['discover', '--wait', '1'])).toMatchObject([{ ...found, pairedAs: null }]);

  const pair = (name) => hub.run(['pair', 'dyson', '--name', name, ...pairingFlags(unit)], `${unit.credential}\n`);
  expect(await pair('Hall')).toMatchObject({ code: 0, stdout: expect.stringContaining('Paired "Hall"') });
  expect((await pair('Again')).stderr).toContain('already paired as "Hall"');
  expect((await pair('hall')).stderr).toContain('already named "hall"');
  await hub.json(['rename', 'HALL', 'Study']);
  expect(
    (await hub.json(['call', 'dyson_set_speed', '--speed', '7', '--device-name', 'study'])).structuredContent,
  ).toMatchObject({ device: 'Study', simulated: true, speed: 7 });
  await expect.poll(async () => (await deviceOf(hub)).state).toMatchObject({ online: true, summary: 'On, speed 7' });
  await expect
    .poll(async () => (await hub.api.devices.history.query({ device: 'Study' })).at(-1).values.pm25)
    .toEqual(expect.any(Number));

  await hub.json(['disable', 'dyson']);
  expect((await deviceOf(hub)).state).toMatchObject({ online: false, summary: 'Switched off', readings: [] });
  await hub.json(['enable', 'dyson']);
  await expect.poll(async () => (await deviceOf(hub)).state.online).toBe(true);
  unit.child.kill();
  await expect
    .poll(async () => (await deviceOf(hub)).state)
    .toMatchObject({ online: false, summary: 'Offline', readings: [] });

  await hub.json(['unpair', 'Study']);
  expect(await hub.json(['status'])).toMatchObject({ servers: [], devices: [] });
  expect(hub.storedText()).not.toContain(unit.credential);
});

test('renaming one purifier leaves alone the calls to another, and its connection', async (context) => {
  await using hub = await TestHub.start();
  const [hall, attic] = [await startPurifier(context), await startPurifier(context)];
  for (const [name, { host, port, settings }] of Object.entries({ Hall: hall, Attic: attic }))
    await hub.api.devices.pair.mutate({ kind: 'dyson', name, host, port, settings });
  await using client = await connectRaw(hub, 'owner');
  await client.json('dyson_get_status', { device_name: 'Hall' });
  const logins = hall.logins.length;
  hall.unit.commandsToLose = 1;
  const underWay = client.json('dyson_set_speed', { speed: 9 });
  await expect.poll(() => hall.commands).not.toEqual([]);

  await hub.api.devices.rename.mutate({ device: 'Attic', name: 'Loft' });
  hall.unit.press({ fnsp: '0009' });
  expect(await underWay).toMatchObject({ device: 'Hall', speed: 9 });
  expect(await client.json('dyson_get_status')).toMatchObject({ device: 'Hall' });
  expect(hall.logins).toHaveLength(logins);
  expect(await client.json('dyson_turn_off', { device_name: 'loft' })).toMatchObject({ device: 'Loft' });
  await expect.poll(async () => JSON.stringify(await client.request('resources/list', {}))).toContain('Loft, the last');
});

test('each way in which pairing fails has its own message, and nothing is saved', async () => {
  await using hub = await TestHub.start();
  const unit = await simulate(hub);
  const attempts = [
    [{ credential: 'wrong' }, /credential/],
    [{ productType: '527' }, /product type/],
    [{ port: await freePort() }, /Nothing|refused|listening/],
    [{ serial: 'has/slash' }, /serial: must be letters/],
    [{ host: 'http://127.0.0.1' }, /is not an address/],
    [{ credential: '' }, /No value was given for the secret credential/],
  ];
  const messages = new Set();
  for (const [change, cause] of attempts) {
    const wrong = { ...unit, ...change };
    const { code, stderr } = await hub.run(
      ['pair', 'dyson', '--name', 'Hall', ...pairingFlags(wrong)],
      `${wrong.credential}\n`,
    );
    expect([code, stderr]).toEqual([1, expect.stringMatching(cause)]);
    messages.add(stderr);
  }
  expect(messages.size).toBe(attempts.length);
  expect(await hub.json(['status'])).toMatchObject({ servers: [], devices: [] });
  expect(existsSync(hub.home.secrets)).toBe(false);
});

test('a simulated device is labelled, and comes back with the hub, even if its port was taken', async () => {
  await using hub = await TestHub.start();
  const { port } = await hub.json(['pair', 'dyson', '--simulated']);
  expect((await hub.run(['devices'])).stdout).toContain('(simulated)');
  await hub.stop();
  await using squatter = createServer().listen(port, '127.0.0.1');
  await once(squatter, 'listening');
  expect((await hub.json(['call', 'dyson_get_air_quality'])).structuredContent).toMatchObject({
    simulated: true,
    pm25: expect.any(Number),
  });
  expect((await deviceOf(hub)).port).not.toBe(port);
});
