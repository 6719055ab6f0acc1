import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { runSimulator } from '../../app/devices/run-simulator.ts';
import { ACCOUNT, CloudDouble, product } from '../../servers/dyson/pairing/testing/cloud-double.ts';
import { simulate } from '../../servers/dyson/simulator/simulate.ts';
import { TestHub } from '../support/hub.ts';
import { freePort } from '../support/scratch.ts';

const digest = (password) => createHash('sha512').update(password).digest('base64');
const HALL = { serial: 'TS1-EU-HALL0001', productType: '527K', credential: digest('hall') };
const ATTIC = { serial: 'TS1-EU-ATTIC001', productType: '475', credential: digest('attic') };
const { email, country, password, code } = ACCOUNT;

let hub: TestHub;
let cloud: CloudDouble;
let hall: Awaited<ReturnType<typeof runSimulator>>;
let attic: Awaited<ReturnType<typeof simulate>>;
const device = (name) => hub.api.devices.get.query({ device: name });
const stateOf = async (name) => (await device(name)).state;

beforeAll(async () => {
  cloud = await CloudDouble.start();
  cloud.products = [product('Hall', HALL), product('Attic', ATTIC), { name: 'Lamp', category: 'light' }];
  hub = await TestHub.start({ env: { PATCHBAY_DYSON_CLOUD_URL: cloud.url } });
  hall = await runSimulator(hub.home, 'dyson', { settings: HALL });
  // This one never announces itself.
  attic = await simulate({ settings: ATTIC });
  await vi.waitUntil(async () => (await hub.api.devices.discover.mutate({ seconds: 0.3 })).length > 0, 20_000);
});

afterAll(async () => {
  await hub.dispose();
  await Promise.all([hall.stop(), attic.stop()]);
  cloud[Symbol.dispose]();
});

describe('a script', () => {
  let session: string;

  test('signs in, pipes the code in once it is sent, and is told which devices it can pick', async () => {
    const account = ['--way', 'account', '--set', `email=${email}`, '--set', `country=${country}`];
    const child = hub.spawn(['pair', 'dyson', ...account, '--secret', 'password', '--secret', 'code']);
    child.stdin.write(`${password}\r\n`);
    await expect.poll(() => cloud.requests).toContain('auth');
    child.stdin.write(`${code}\r\n`);
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect(status).toBe(1);
    expect(stderr).toContain('Lamp is left out');
    expect(stderr).toMatch(/needs --id.*\n.*HALL0001 · found at 127.0.0.1\n.*ATTIC001 · not found/);
    [, session] = /--resume (\w+)/.exec(stderr);
  });

  test('goes on with the address that the serial number announced', async () => {
    const paired = await hub.json(['pair', 'dyson', '--resume', session, '--id', HALL.serial]);
    expect(paired).toMatchObject({ name: 'Hall', port: hall.port, settings: { productType: '527K' } });
  });

  test('adds a purifier that announces nothing by its address, with no second sign-in', async () => {
    const resume = ['pair', 'dyson', '--resume', session, '--id', ATTIC.serial];
    expect((await hub.run(resume)).stderr).toMatch(/did not announce itself.*needs --host/s);
    await hub.json([...resume, '--host', attic.host, '--port', String(attic.port)]);
    await expect.poll(() => stateOf('Attic')).toMatchObject({ online: true });
    expect(cloud.requests).toEqual(['version', 'userstatus', 'auth', 'version', 'verify', 'version', 'manifest']);
    await expect(hub.api.devices.wizard.resume.query({ session })).rejects.toThrow('That pairing is over');
  });

  test('leaves nothing of the account in any file', () => {
    const stored = hub.storedText();
    expect(stored).toContain(HALL.credential);
    for (const word of ['correct horse', cloud.token, email]) expect(stored).not.toContain(word);
  });
});

describe('a paired purifier', () => {
  const bySticker = async (request, { serial, productType }, sticker) => {
    const { session, index } = await hub.api.devices.wizard.begin.mutate({ kind: 'dyson', way: 'sticker', ...request });
    const values = { ssid: `DYSON-${serial}-${productType}`, password: sticker };
    return hub.api.devices.wizard.answer.mutate({ session, index, values });
  };

  test('cannot be added again, nor swapped for another', async () => {
    await expect(bySticker({}, HALL, 'hall')).rejects.toThrow('already paired as "Hall"');
    await expect(bySticker({ device: 'Hall' }, ATTIC, 'attic')).rejects.toThrow(`but not ${HALL.serial}`);
    const { session, index } = await hub.api.devices.wizard.begin.mutate({ device: 'Hall', way: 'manual' });
    const values = { ...ATTIC, host: attic.host, port: attic.port };
    await expect(hub.api.devices.wizard.answer.mutate({ session, index, values })).rejects.toThrow(
      'already paired as "Attic"',
    );
  });

  test('is followed to a new address unaided, though not to one that rejects it', async () => {
    const impostor = await runSimulator(hub.home, 'dyson', { settings: { ...HALL, credential: 'another' } });
    const before = hall.port;
    await hall.stop();
    await expect.poll(() => hub.storedText(), { interval: 250, timeout: 40_000 }).toContain('could not be followed');
    expect((await device('Hall')).port).toBe(before);

    await impostor.stop();
    hall = await runSimulator(hub.home, 'dyson', { settings: HALL });
    await expect
      .poll(() => device('Hall'), { interval: 250, timeout: 60_000 })
      .toMatchObject({ port: hall.port, state: { online: true } });
    expect(JSON.stringify(await hub.api.monitoring.changes.query({}))).toMatch(
      new RegExp(`port of device ..Hall.*${hall.port}`),
    );
  }, 120_000);

  test('takes a typed address only once it has answered there, and keeps its credential', async () => {
    const before = attic.port;
    await attic.stop();
    attic = await simulate({ settings: ATTIC });
    const refused = await hub.run(['re-pair', 'attic', '--port', String(await freePort())]);
    expect([refused.code, (await device('Attic')).port]).toEqual([1, before]);
    await hub.json(['re-pair', 'attic', '--port', String(attic.port)]);
    await expect.poll(() => stateOf('Attic')).toMatchObject({ online: true });
  });

  test('asks again for a credential that is rejected, and forgets the old one', async () => {
    await attic.stop();
    attic = await simulate({ port: attic.port, settings: { ...ATTIC, credential: digest('reset') } });
    await expect.poll(() => stateOf('Attic')).toMatchObject({ online: false, needsPairing: true });
    expect((await hub.run(['devices'])).stdout).toContain('patchbay re-pair Attic');
    const sticker = ['--way', 'sticker', '--set', `ssid=DYSON-${ATTIC.serial}-475`, '--secret', 'password'];
    await hub.json(['re-pair', 'Attic', ...sticker], 'reset\n');
    await expect.poll(() => stateOf('Attic')).toMatchObject({ online: true });
    expect(hub.storedText()).not.toContain(ATTIC.credential);
  });

  test('has diagnostics that tell of its outages, and not who or where it is', async () => {
    const report = await hub.json(['diagnostics', 'Hall']);
    expect(report).toMatchObject({
      device: { address: 'IPv4', settings: { serial: '[redacted]', productType: '527K', credential: '[secret]' } },
      state: { online: true },
      server: { output: expect.arrayContaining([expect.stringMatching(/\[name\] is offline.*\[address\]/)]) },
    });
    expect(JSON.stringify(report)).not.toMatch(/Hall|Attic|TS1-EU|127\.0\.0\.1|==/);
  });
});

describe('an arm, which gives no serial number', () => {
  let arm: Awaited<ReturnType<typeof runSimulator>>;
  const configure = (preferences) => hub.api.devices.configure.mutate({ device: 'Bench', preferences });
  beforeAll(async () => {
    arm = await runSimulator(hub.home, 'niryo', { settings: { workspace: 'false', rosbridge: 'false' } });
    return () => arm.stop();
  });

  test('is paired by a script with warnings, one of them the question that was left open', async () => {
    const { warnings } = await hub.json([
      'pair',
      'niryo',
      '--name',
      'Bench',
      '--host',
      arm.host,
      '--port',
      String(arm.port),
    ]);
    expect(warnings).toEqual([
      expect.stringContaining('cannot be interrupted'),
      expect.stringContaining('--set upperLeftX=…'),
    ]);
  });

  test('is known again by its address, whether it is connected or not', async () => {
    const again = () =>
      hub.api.devices.pair.mutate({ kind: 'niryo', name: 'Twin', host: arm.host, port: arm.port, settings: {} });
    await expect.poll(() => stateOf('Bench')).toMatchObject({ online: true });
    await expect(again()).rejects.toThrow('already paired as "Bench"');
    await hub.api.servers.change.mutate({ id: 'robot', options: { enabled: false } });
    await expect(again()).rejects.toThrow('already paired as "Bench"');
  });

  test('has settings that are checked as a whole, kept apart if secret, and can be reset', async () => {
    const changed = await hub.json(
      ['device', 'bench', '--set', 'speedPercent=50', '--secret', 'redisPassword'],
      'redis-word\n',
    );
    expect(changed).toMatchObject({ settings: { speedPercent: 50, maxJointStepRad: 0.7 }, secrets: ['redisPassword'] });
    expect(JSON.stringify(changed)).not.toContain('redis-word');
    await expect(configure({ speedPercent: 500 })).rejects.toThrow('speedPercent');
    await expect(configure({ upperLeftX: 0.1, lowerRightX: 0.3 })).rejects.toThrow('more than the near edge');
    await expect(configure({ rosbridgePort: 1 })).rejects.toThrow('re-pair');
    expect(await configure({ redisPassword: null, maxStepM: 0.1 })).toMatchObject({
      settings: { speedPercent: 50 },
      secrets: [],
    });
    expect(hub.storedText()).not.toContain('redis-word');
    expect((await configure({ speedPercent: null })).settings.speedPercent).toBe(30);
  });

  test('can be paired again while its server holds its one connection, and keeps its id and settings', async () => {
    await hub.api.servers.change.mutate({ id: 'robot', options: { enabled: true } });
    await expect.poll(() => stateOf('Bench')).toMatchObject({ online: true });
    const { id } = await device('Bench');
    const corners = ['upperLeftX=0.3', 'upperLeftY=0.1', 'lowerRightX=0.15', 'lowerRightY=-0.1'].flatMap((each) => [
      '--set',
      each,
    ]);
    expect(await hub.json(['re-pair', 'Bench', ...corners])).toMatchObject({
      id,
      settings: { maxStepM: 0.1, lowerRightY: -0.1 },
    });
    await expect.poll(() => stateOf('Bench')).toMatchObject({ online: true });
  });
});
