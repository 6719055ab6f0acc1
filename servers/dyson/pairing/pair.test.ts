import { connect } from 'node:net';
import { describe, test } from 'vitest';
import { freePort } from '../../../test/support/scratch.ts';
import { manifest } from '../manifest.ts';
import { listen, startPurifier, withSettings } from '../testing/peers.ts';

const [kind] = manifest.deviceKinds;
const settings = { serial: 'TS1-EU-AAA0001A', productType: '438', credential: 'secret' };
const pair = (target, signal = new AbortController().signal) => kind.pair(target, signal);
const failureOf = (target, signal?) => pair(target, signal).catch((error) => error);
const at = (port) => ({ host: '127.0.0.1', port, settings });
const connack = (code) => Buffer.of(0x20, 2, 0, code);

describe.concurrent('pairing', () => {
  test('tidies what was typed, changes nothing and leaves no connection', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context, '527K');
    const { serial, credential } = purifier.settings;
    const typed = { serial: ` ${serial.toLowerCase()}`, productType: '527k', credential: `\uFEFF${credential}\r\n` };
    expect(await pair(withSettings(purifier, typed))).toEqual({
      id: serial,
      model: 'Dyson Purifier Hot+Cool',
      settings: purifier.settings,
    });
    expect(purifier.commands).toEqual([]);
    await expect.poll(() => purifier.broker.connectedClients).toBe(0);
  });

  test.for([
    ['a type that is not listed', '999Z', '999Z'],
    ['the sticker type 455A as 455', '455A', '455'],
  ])('accepts %s', async ([, typed, real], context) => {
    const identity = await pair(withSettings(await startPurifier(context, real), { productType: typed }));
    context.expect(identity.settings.productType).toBe(real);
  });

  test.for([{ credential: 'my-wifi-password' }, { serial: 'TS1-EU-OTHER001' }])(
    'names a rejected login: %o',
    async (wrong, context) => {
      const { code, message } = await failureOf(withSettings(await startPurifier(context), wrong));
      context.expect(code).toBe('WRONG_CREDENTIAL');
      context.expect(message).toMatch(/rejected the credential for this serial number/);
      context.expect(message).not.toContain('my-wifi-password');
    },
  );

  test.for([
    ['527', '527K'],
    ['438K', '438'],
    ['TP11', '438M'],
  ])('takes a drop after subscribing to %s for a wrong root, and finds %s', async ([typed, real], context) => {
    const purifier = await startPurifier(context, real);
    context.expect(await pair(withSettings(purifier, { productType: typed }))).toMatchObject({
      settings: purifier.settings,
      warnings: [`It answers to product type ${real}, not ${typed}, so Patchbay uses that.`],
    });
  });

  test('names a product type of another model', async (context) => {
    const { code, reason } = await failureOf(
      withSettings(await startPurifier(context, '438K'), { productType: '527' }),
    );
    context.expect(code).toBe('WRONG_PRODUCT_TYPE');
    context.expect(reason).toContain('does not answer to product type 527.');
  });

  test('names a closed port', async ({ expect }) => {
    const port = await freePort();
    expect(await failureOf(at(port))).toMatchObject({
      code: 'CONNECTION_REFUSED',
      reason: `Cannot reach 127.0.0.1:${port}: the connection was refused.`,
    });
  });

  test.for([
    ['says nothing', 'CONNECTION_TIMEOUT', () => {}],
    ['hangs up', 'UNREACHABLE', (socket) => socket.destroy()],
    ['is a web server', 'UNREACHABLE', (socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n')],
    ['refuses both MQTT versions', 'PROTOCOL_REFUSED', (socket) => socket.end(connack(1))],
    ['refuses every client id', 'DEVICE_BUSY', (socket) => socket.end(connack(2))],
    ['is a full broker', 'DEVICE_BUSY', (socket) => socket.end(connack(3))],
  ])('names a port that %s', async ([, code, greet], context) => {
    context.expect(await failureOf(at(await listen(context, greet)))).toMatchObject({ code });
  });

  test('refuses bad settings and addresses without connecting', async (context) => {
    const { expect } = context;
    const purifier = await startPurifier(context);
    for (const wrong of [{ serial: '#' }, { productType: '438/+' }, { credential: ' ' }, { credential: undefined }]) {
      const { code, reason } = await failureOf(withSettings(purifier, wrong));
      expect(code).toBe('INVALID_SETTINGS');
      expect(reason).toContain(Object.keys(wrong)[0]);
    }
    for (const wrong of [{ host: '' }, { host: 'mqtt://127.0.0.1' }, { host: '127.0.0.1:1' }, { port: 70_000 }]) {
      expect(await failureOf({ ...purifier, ...wrong })).toMatchObject({ code: 'INVALID_ADDRESS' });
    }
    expect(await failureOf(withSettings(purifier, { productType: 'N223' }))).toMatchObject({
      code: 'UNSUPPORTED_MODEL',
    });
    expect(purifier.logins).toEqual([]);
  });

  test('can be cancelled, which closes the socket', async (context) => {
    const cancel = new AbortController();
    const sockets = [];
    const port = await listen(context, (socket) => {
      sockets.push(socket);
      cancel.abort();
    });
    context.expect(await failureOf(at(port), cancel.signal)).toMatchObject({ code: 'CANCELLED' });
    await context.expect.poll(() => sockets.map(({ closed }) => closed)).toEqual([true]);
  });

  // Each answer is to one CONNECT: a CONNACK code, or a hang-up. The login after the last is let in.
  test.for([
    { firmware: 'refuses MQTT 3.1', answers: [1], levels: [3, 4] },
    { firmware: 'hangs up on MQTT 3.1', answers: ['hang up'], levels: [3, 4] },
    { firmware: 'refuses the id', answers: [2], levels: [3, 3], newId: true },
    { firmware: 'resets a returning id', answers: ['hang up', 'hang up'], levels: [3, 4, 3], newId: true },
    { firmware: 'resets a returning id and refuses 3.1.1', answers: ['hang up', 1], levels: [3, 4, 3], newId: true },
    { firmware: 'hangs up on 3.1 and refuses the id', answers: ['hang up', 2], levels: [3, 4, 4], newId: true },
  ])('gets into firmware that $firmware', async ({ answers, levels, newId = false }, context) => {
    const purifier = await startPurifier(context);
    purifier.broker.preConnect = (_client, _packet, done) => done(null, true);
    const seen = [];
    const port = await listen(context, (socket, first) => {
      const answer = answers[seen.length];
      seen.push({ level: first.includes('MQIsdp') ? 3 : 4, id: /patchbay\w{15}/.exec(first.toString('latin1'))?.[0] });
      if (answer === 'hang up') return socket.destroy();
      if (answer) return socket.end(connack(answer));
      const inner = connect(purifier.port, purifier.host).on('error', () => {});
      inner.write(first);
      socket.pipe(inner).pipe(socket);
    });
    context.expect(await pair({ ...purifier, port })).toMatchObject({ id: purifier.settings.serial });
    context.expect(seen.map(({ level }) => level)).toEqual(levels);
    context.expect(seen.at(-1).id !== seen[0].id).toBe(newId);
  });
});
