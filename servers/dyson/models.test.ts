import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { identify } from './models.ts';
import { parseSettings } from './settings.ts';

const runs = { seed: 5353, numRuns: 400 };
const serial = fc.stringMatching(/^[A-Z0-9]{3}-[A-Z]{2}-[A-Z0-9]{8,12}$/);

test.for([
  ['475_TS1-EU-AAA0001A', 'Dyson Pure Cool Link', '475'],
  ['527k_ts1-eu-aaa0001a (2)', 'Dyson Purifier Hot+Cool', '527K'],
  ['999_TS1-EU-AAA0001A', 'Dyson purifier', '999'],
  ['TS1-EU-AAA0001A', 'Dyson purifier', undefined],
])('identifies %s', ([name, model, productType]) => {
  const id = 'TS1-EU-AAA0001A';
  expect(identify(name)).toEqual({ id, model, settings: { serial: id, productType } });
});

test.for([
  '',
  'Office printer',
  '438_',
  '438_LONG1-EU-AAA0001A',
  `438_TS1-EU-${'A'.repeat(60)}`,
  'N223_TS1-EU-AAA0001A',
  '360EYE-TS1-EU-AAA0001A',
])('passes over %j', (name) => {
  expect(identify(name)).toBeUndefined();
});

test('any type and serial come back whole, letter included', async () => {
  const roundTrip = fc.property(fc.stringMatching(/^[3-9]\d\d[A-Z]?$/), serial, (productType, serial) => {
    expect(identify(`${productType}_${serial}`)?.settings).toEqual({ serial, productType });
  });
  await fc.assert(roundTrip, runs);
});

test('any name gives nothing, or settings that pairing accepts as they are', async () => {
  const piece = fc.oneof(serial, fc.constantFrom('_', '-', '438', '/', '#'), fc.string({ unit: 'binary' }));
  const usable = fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
    const settings = identify(pieces.join(''))?.settings ?? {};
    const whole = { serial: 'A', productType: '438', credential: 'secret', ...settings };
    expect(parseSettings(whole)).toEqual(whole);
  });
  await fc.assert(usable, runs);
});
