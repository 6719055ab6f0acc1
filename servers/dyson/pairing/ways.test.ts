import { createHash } from 'node:crypto';
import * as fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { freePort } from '../../../test/support/scratch.ts';
import { readAccountDevices } from './account-devices.ts';
import { decryptCredential } from './credentials.ts';
import { ACCOUNT, CloudDouble, encrypt, product } from './testing/cloud-double.ts';
import { ways } from './ways.ts';

const runs = { seed: 1883, numRuns: 150 };
const never = new AbortController().signal;
const begin = (name) => ways.find((way) => way.name === name).begin();
const submit = async (step, values) => (await step).submit(values, never);
const failureOf = (step, values) =>
  submit(step, values).then(
    () => expect.unreachable(),
    (error) => error,
  );
const unit = { serial: 'TS1-EU-AAA0001A', productType: '438M', credential: 'local+credential/==' };
const { email, country, password, code } = ACCOUNT;

describe('an account', () => {
  let cloud: CloudDouble;
  const askForCode = () => submit(begin('account'), { email, country });
  const signIn = () => submit(askForCode(), { code, password });
  beforeEach(async () => {
    cloud = await CloudDouble.start();
    cloud.products = [product('Bedroom', unit)];
    vi.stubEnv('PATCHBAY_DYSON_CLOUD_URL', cloud.url);
    return () => cloud[Symbol.dispose]();
  });

  test('gives each purifier with its whole root topic, and nothing of the sign-in', async () => {
    expect(await signIn()).toEqual({
      devices: [{ id: unit.serial, name: 'Bedroom', model: 'Dyson Purifier Cool', settings: unit }],
      skipped: [],
    });
    expect(cloud.requests).toEqual(['version', 'userstatus', 'auth', 'version', 'verify', 'version', 'manifest']);
  });

  test.for(['uk', ' gb ', 'United Kingdom'])('sends the country %j as GB', async (typed) => {
    const step = submit(begin('account'), { email, country: typed });
    expect((await submit(step, { code: '042 871', password })).devices).toHaveLength(1);
  });

  test.for([{ country: 'EU' }, { country: 'Narnia' }, { email: 'owner' }])(
    'has a form that refuses %o',
    async (wrong) => {
      const { form } = await begin('account');
      expect(form.safeParse({ email, country, ...wrong }).error.issues).toMatchObject([{ path: Object.keys(wrong) }]);
    },
  );

  test.for(['138 0000 0000', '+86 138-0000-0000', '008613800000000'])(
    'in China takes %s, and no password',
    async (mobile) => {
      const step = await submit(begin('china'), { mobile });
      expect(Object.keys(step.form.shape)).toEqual(['code']);
      expect((await submit(step, { code })).devices).toMatchObject([{ settings: unit }]);
    },
  );

  test('that is unknown, or in another country, is sent no code and tried once', async () => {
    expect(await failureOf(begin('account'), { email: 'other@example.com', country })).toMatchObject({
      code: 'UNKNOWN_ACCOUNT',
    });
    expect((await failureOf(begin('account'), { email, country: 'DE' })).message).toMatch(/HTTP 400.*country/);
    expect(cloud.requests).toEqual(['version', 'userstatus', 'version', 'userstatus']);
  });

  test('lets a wrong code or password be corrected without a new code', async () => {
    const step = await askForCode();
    for (const wrong of [{ code: '000000' }, { password: 'wrong-password' }]) {
      const failure = await failureOf(step, { code, password, ...wrong });
      expect(failure.reason).toBe('Dyson did not accept the code or the password.');
    }
    expect((await submit(step, { code, password })).devices).toHaveLength(1);
    expect(cloud.requests.filter((name) => name === 'auth')).toHaveLength(1);
  });

  test.for(['version', 'userstatus', 'auth', 'verify', 'manifest'])(
    'is not tried again after a 429 at %s',
    async (step) => {
      await signIn();
      cloud.requests.length = 0;
      cloud.failNext(step, { status: 429, headers: { 'Retry-After': '1800' } });
      await expect(signIn()).rejects.toMatchObject({
        code: 'CLOUD_RATE_LIMITED',
        nextStep: expect.stringContaining('Wait 30 minutes'),
      });
      expect(cloud.requests.indexOf(step)).toBe(cloud.requests.length - 1);
    },
  );

  test('takes the last code when no new one will be sent', async () => {
    await askForCode();
    cloud.failNext('auth', { status: 429 });
    const step = await askForCode();
    expect(step.warning).toContain('The last one may still work');
    expect((await submit(step, { code, password })).devices).toHaveLength(1);
  });

  test('reads the list again after a passing fault, and does not spend the code on it', async () => {
    const step = await askForCode();
    for (const status of [503, 401, 403]) cloud.failNext('manifest', { status, body: '<h1>Oh dear</h1>' });
    expect(await failureOf(step, { code, password })).toMatchObject({ code: 'CLOUD_BLOCKED' });
    expect((await submit(step, { code, password })).devices).toHaveLength(1);
    expect(cloud.requests.filter((name) => name === 'verify')).toHaveLength(1);
  });

  test.for([
    ['CLOUD_UNAVAILABLE', { status: 502, body: '<p>Bad gateway</p>' }],
    ['CLOUD_UNEXPECTED', { status: 200, body: '<p>Sign in to the hotel</p>' }],
    ['CLOUD_UNEXPECTED', { status: 200, body: { echo: password } }],
    ['CLOUD_UNEXPECTED', { status: 307, headers: { Location: '/elsewhere' } }],
  ])('explains %s, and sends the password once', async ([expected, reply]) => {
    cloud.failNext('verify', reply);
    const failure = await failureOf(askForCode(), { code, password });
    expect(failure).toMatchObject({ code: expected, message: expect.not.stringMatching(/<p>|horse/) });
    expect(cloud.requests.slice(4)).toEqual(['verify']);
  });

  test('names a cloud that is out of reach, and an override that is no address', async () => {
    vi.stubEnv('PATCHBAY_DYSON_CLOUD_URL', `http://127.0.0.1:${await freePort()}`);
    await expect(askForCode()).rejects.toThrow(/Cannot reach Dyson's cloud.*ECONNREFUSED/);
    vi.stubEnv('PATCHBAY_DYSON_CLOUD_URL', 'nonsense');
    await expect(askForCode()).rejects.toThrow('must be an https address');
  });
});

describe("an account's list", () => {
  const withMqtt = (name, mqtt, more = {}) => {
    const listed = product(name, unit);
    return { ...listed, connectedConfiguration: { mqtt: { ...listed.connectedConfiguration.mqtt, ...mqtt } }, ...more };
  };

  test('loses only the products that cannot be paired, and says why', () => {
    const { devices, skipped } = readAccountDevices([
      { serialNumber: 'TS1-EU-LAMP0001', name: 'Lamp', category: 'light', connectedConfiguration: null },
      withMqtt('Blank', { localBrokerCredentials: null }),
      withMqtt('Garbled', { localBrokerCredentials: 'bm90IGEgY2lwaGVy' }),
      withMqtt('Vacuum', {}, { category: 'robot' }),
      null,
      product(null, unit),
    ]);
    expect(devices).toMatchObject([{ name: 'Purifier', settings: unit }]);
    expect(skipped).toEqual([
      'Lamp is left out: it is not a purifier.',
      'Blank is left out: Dyson has no local credential for it.',
      'Garbled is left out: what Dyson sent about it cannot be read.',
      'Vacuum is left out: robot vacuums are not supported.',
      'A product is left out: Dyson has no local credential for it.',
    ]);
  });

  test.for([
    ['438M', { mqttRootTopicLevel: '438M' }, { type: '438', variant: null }],
    ['438M', { mqttRootTopicLevel: null }, { type: '438', variant: 'M' }],
    ['358K', { mqttRootTopicLevel: null }, { type: '358K', variant: 'K' }],
    ['999Z', { mqttRootTopicLevel: '999Z' }, { type: '999' }],
  ])('gives the root %s for %o and %o', ([root, mqtt, more]) => {
    expect(readAccountDevices([withMqtt('Hall', mqtt, more)]).devices[0].settings.productType).toBe(root);
  });

  test('has credentials that open whatever their padding, indent and trailing bytes', async () => {
    const opens = fc.property(
      fc.string({ minLength: 1, maxLength: 90 }),
      fc.nat(4),
      fc.uint8Array(),
      (hash, indent, trailing) => {
        const plain = Buffer.from(JSON.stringify({ serial: unit.serial, apPasswordHash: hash }, null, indent));
        expect(decryptCredential(encrypt(Buffer.concat([plain, trailing])))).toBe(hash);
      },
    );
    await fc.assert(opens, runs);
  });

  test('can hold anything', async () => {
    const odd = fc.dictionary(fc.constantFrom(...Object.keys(product('', unit))), fc.jsonValue({ maxDepth: 1 }));
    const survives = fc.property(odd, fc.string(), (fields, localBrokerCredentials) => {
      const { devices, skipped } = readAccountDevices([
        withMqtt('Odd', { localBrokerCredentials }, fields),
        product('Hall', unit),
      ]);
      expect([devices.map(({ name }) => name), skipped.length]).toEqual([['Hall'], 1]);
    });
    await fc.assert(survives, runs);
  });
});

describe('a sticker', () => {
  test.for([
    ['DYSON-TS1-EU-AAA0001A-475', '475'],
    ['DYSON-TS1-EU-AAA0001A-455A', '455'],
    ['\uFEFF dyson–ts1-eu-aaa0001a-527k\r\n', '527K'],
  ])('%j gives the root %s, and the digest of its password', async ([ssid, productType]) => {
    const credential = createHash('sha512').update('kqXw7mzt').digest('base64');
    const { devices } = await submit(begin('sticker'), { ssid, password: 'kqXw7mzt\r\n' });
    expect(devices).toMatchObject([{ id: unit.serial, settings: { serial: unit.serial, productType, credential } }]);
  });

  test.for([
    ['Our home network', 'INVALID_STICKER'],
    ['DYSON-TS1-EU-AAA0001A', 'INVALID_STICKER'],
    ['DYSON-TS1-EU-AAA-475', 'INVALID_STICKER'],
    ['360EYE-TS1-EU-AAA0001A', 'UNSUPPORTED_MODEL'],
  ])('%j is refused as %s', async ([ssid, expected]) => {
    expect(await failureOf(begin('sticker'), { ssid, password: 'kqXw7mzt' })).toMatchObject({ code: expected });
  });
});
