import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { describe, test } from 'vitest';
import { findProgram } from '../../../test/support/programs.ts';
import { freePort, scratchFolder } from '../../../test/support/scratch.ts';
import { pair } from '../pairing/pair.ts';
import { withSettings } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';

const mosquitto = findProgram('mosquitto');
const passwordTool = findProgram('mosquitto_passwd', 'mosquitto');

const settings = { serial: 'MQ1-EU-AAA0001A', productType: '438E', credential: `${'a+/9'.repeat(21)}Zw==` };
const ROOT = '438E/MQ1-EU-AAA0001A';
const never = new AbortController().signal;

async function startBroker({ expect, onTestFinished }) {
  const folder = scratchFolder();
  const [passwords, config] = [join(folder.path, 'passwords'), join(folder.path, 'mosquitto.conf')];
  const port = await freePort();
  execFileSync(passwordTool, ['-b', '-c', passwords, settings.serial, settings.credential]);
  const lines = [`listener ${port} 127.0.0.1`, 'allow_anonymous false', `password_file ${passwords}`];
  // Started as root, mosquitto would become a user who cannot read the scratch folder.
  writeFileSync(config, [...lines, `user ${userInfo().username}`, ''].join('\n'));

  const broker = spawn(mosquitto, ['-c', config], { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(broker, 'exit');
  onTestFinished(async () => {
    broker.kill();
    await exited;
    folder.remove();
  });
  let log = '';
  broker.stderr.on('data', (chunk) => {
    log += chunk;
  });
  await expect.poll(() => log).toMatch(/ running/);
  return { host: '127.0.0.1', port, settings };
}

/** A purifier as a client of the broker, written from the wire format alone. */
async function startDouble({ onTestFinished }, { host, port }) {
  const login = { username: settings.serial, password: settings.credential };
  const client = await connectAsync({ host, port, ...login, reconnectPeriod: 0 });
  onTestFinished(() => client.endAsync(true));
  const double = {
    state: { fpwr: 'OFF', auto: 'ON', fnsp: 'AUTO', hflr: '0061', cflr: 'INV' },
    sensors: { tact: '2931', hact: '0052', p25r: '0040', pm25: '0011', va10: 'INIT', noxl: '0003' },
    announces: true,
    commands: [],
    say: (text) => client.publishAsync(`${ROOT}/status/current`, text, { qos: 1 }),
    retain: (topic, text) => client.publishAsync(topic, text, { qos: 1, retain: true }),
  };
  const say = (message) => client.publish(`${ROOT}/status/current`, JSON.stringify(message));
  client.on('message', (_topic, payload, { qos }) => {
    const message = JSON.parse(payload.toString());
    if (message.msg === 'REQUEST-CURRENT-STATE') say({ msg: 'CURRENT-STATE', 'product-state': double.state });
    if (message.msg === 'REQUEST-PRODUCT-ENVIRONMENT-CURRENT-SENSOR-DATA') {
      say({ msg: 'ENVIRONMENTAL-CURRENT-SENSOR-DATA', data: double.sensors });
    }
    if (message.msg !== 'STATE-SET') return;
    double.commands.push({ ...message, qos });
    const pairs = Object.entries(message.data).map(([key, value]) => [key, [double.state[key], value]]);
    Object.assign(double.state, message.data);
    if (double.announces) say({ msg: 'STATE-CHANGE', 'product-state': Object.fromEntries(pairs) });
  });
  await client.subscribeAsync(`${ROOT}/command`, { qos: 1 });
  return double;
}

describe.skipIf(!mosquitto || !passwordTool).concurrent('through mosquitto with a password file', () => {
  test('a purifier pairs, takes commands and gives readings', async (context) => {
    const { expect } = context;
    const target = await startBroker(context);
    const double = await startDouble(context, target);
    expect(await pair(target, never)).toEqual({ id: settings.serial, model: 'Dyson Purifier Cool', settings });

    const { call, timing } = await serve(context, { Hall: target });
    expect(await call('get_status')).toMatchObject({ power: false, auto: true, hepaPercent: 61, carbonPercent: null });
    for (const noise of ['', '{"msg":', 'null', '{"msg":"STATE-CHANGE","product-state":7}']) await double.say(noise);
    expect(await call('set_speed', { speed: 4 })).toMatchObject({ power: true, auto: false, speed: 4 });
    expect(double.commands).toEqual([
      {
        msg: 'STATE-SET',
        time: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/),
        'mode-reason': 'LAPP',
        data: { fpwr: 'ON', auto: 'OFF', fnsp: '0004' },
        qos: 1,
      },
    ]);
    expect(await call('get_air_quality')).toMatchObject({
      temperatureC: 19.95,
      pm25: 40,
      overallBand: 'fair',
      vocIndex: null,
      reasons: { vocIndex: 'The sensor is warming up.' },
    });

    double.announces = false;
    timing.confirmMs = 50;
    expect(await call('turn_off')).toMatchObject({ power: false });
    expect(double.commands).toHaveLength(2);
  });

  test('a wrong credential is named', async (context) => {
    const target = withSettings(await startBroker(context), { credential: 'wrong' });
    await context.expect(pair(target, never)).rejects.toMatchObject({ code: 'WRONG_CREDENTIAL' });
  });

  test('the right product type is found, though the broker only stays silent and holds an old state', async (context) => {
    const target = await startBroker(context);
    const double = await startDouble(context, target);
    const old = JSON.stringify({ msg: 'CURRENT-STATE', 'product-state': double.state });
    await double.retain('438/MQ1-EU-AAA0001A/status/current', old);
    await context.expect(pair(withSettings(target, { productType: '438' }), never)).resolves.toMatchObject({
      settings: { productType: '438E' },
    });
  });
});
