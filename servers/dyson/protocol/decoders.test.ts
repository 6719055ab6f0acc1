import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { listReadings, summarise } from '../device-state.ts';
import { AirQuality, decodeAirQuality } from './air-quality.ts';
import { commandFor, FEATURE_NEEDED } from './commands.ts';
import { examine, Finding } from './health.ts';
import { parseMessage } from './messages.ts';
import { decodeStatus, Status } from './status.ts';

const runs = { seed: 1883, numRuns: 400 };

const KEYS = `fpwr fmod auto fnsp fnst nmod sltm rhtm qtar oson oscs ancp osal otal anct hmod hsta hmax tilt hume wath
  hflr cflr filf wacd ercd rssi tact hact pact vact p25r p10r pm25 pm10 va10 noxl hchr co2r __proto__`.split(/\s+/);
const WORDS = ['ON', 'OFF', 'AUTO', 'FAN', 'HEAT', 'INIT', 'fail', 'NONE', 'INV', '', '-1', '1e3', 'constructor'];
const digits = fc.nat(9999).map((value) => String(value).padStart(4, '0'));
const text = fc.oneof(digits, fc.constantFrom(...WORDS, '9'.repeat(400)), fc.string());
const fields = (value) => fc.dictionary(fc.constantFrom(...KEYS), value, { maxKeys: 25, size: 'max' });

describe('messages', () => {
  test('a change gives the new half of each pair', () => {
    const payload = '{"msg":"STATE-CHANGE","product-state":{"fnsp":["0002","0007"],"nmod":"on","oson":[]}}';
    expect(parseMessage(payload)).toEqual({ kind: 'change', values: { fnsp: '0007', nmod: 'ON' }, changed: ['fnsp'] });
  });

  test('no payload makes a decoder throw or break its schema', async () => {
    const body = fc.oneof(fields(fc.oneof(text, fc.tuple(text, text), fc.jsonValue({ maxDepth: 1 }))), fc.jsonValue());
    const msg = fc.constantFrom(
      'CURRENT-STATE',
      'STATE-CHANGE',
      'ENVIRONMENTAL-CURRENT-SENSOR-DATA',
      'LOCATION',
      'CURRENT-FAULTS',
      'X',
    );
    const envelope = fc.record({
      msg,
      'product-state': body,
      data: body,
      'product-errors': body,
      rssi: text,
      apos: fc.jsonValue(),
    });
    const payload = fc.oneof(
      { arbitrary: envelope.map((message) => JSON.stringify(message)), weight: 6 },
      { arbitrary: fc.json(), weight: 1 },
      { arbitrary: fc.uint8Array().map((bytes) => Buffer.from(bytes).toString()), weight: 1 },
    );
    const decodes = fc.property(payload, (wire) => {
      const { values = {}, faults } = parseMessage(wire) ?? {};
      z.array(Finding).parse(examine(decodeStatus(values), faults));
      expect(summarise(Status.parse(decodeStatus(values, values)))).toMatch(/^O(n|ff)/);
      AirQuality.parse(decodeAirQuality(values));
      for (const { value, reason } of listReadings(values)) expect(value === null).toBe(reason !== undefined);
    });
    await fc.assert(decodes, runs);
  });
});

describe('status', () => {
  test.for([
    [
      { fmod: 'AUTO', fnsp: 'AUTO', fnst: 'OFF', filf: '2150', qtar: '0001' },
      {
        power: true,
        auto: true,
        speed: null,
        fanRunning: false,
        filterPercent: 50,
        airQualityTarget: 'very sensitive',
      },
    ],
    [
      { fpwr: 'OFF', auto: 'ON', oson: 'OION', oscs: 'IDLE', hflr: '0000', cflr: 'INV' },
      { power: false, auto: true, oscillation: true, oscillatingNow: false, hepaPercent: 0, carbonPercent: null },
    ],
    [
      { fpwr: 'ON', filf: '0000', qtar: '0003', rssi: '51' },
      { filterHours: null, airQualityTarget: null, rssiDbm: -51 },
    ],
    [
      { fpwr: 'ON', hmod: 'HEAT', hsta: 'OFF', hmax: '2940', nmod: 'SOON' },
      { heatMode: true, heatingNow: false, heatTargetC: 21, nightMode: null },
    ],
    [
      { fpwr: 'ON', otal: '0359', anct: 'BRZE', wath: '0675', ercd: 'NONE', wacd: 'FLTR' },
      { tiltDegrees: null, tiltBreeze: true, waterHardness: 'hard', lastErrorCode: null, warningCode: 'FLTR' },
    ],
  ])('%j', ([state, status]) => {
    expect(decodeStatus(state)).toMatchObject(status);
  });

  test("no command but the heater's own powers a unit on with a heat mode set", async () => {
    const off = fc.constantFrom({ fpwr: 'OFF' }, { fmod: 'OFF', fpwr: undefined });
    const set = fc.constantFrom(...Object.keys(FEATURE_NEEDED).filter((each) => each !== 'heat'));
    const numbers = { speed: 3, minutes: 30, low: 90, high: 180, degrees: 25, target: 50 };
    const change = fc.record({ set, on: fc.boolean() }).map((chosen) => ({ ...numbers, ...chosen }));
    const staysCold = fc.property(
      fields(text),
      off,
      text,
      change,
      fc.boolean(),
      (rest, power, hmod, change, wasAuto) => {
        const state = { ...rest, ...power, hmod };
        const after = { ...state, ...commandFor(change, state, wasAuto).keys };
        if (decodeStatus(after).power) expect(after.hmod).toBe('OFF');
      },
    );
    await fc.assert(staysCold, runs);
  });

  test('every heat target reads back as the whole degree that was set', () => {
    for (let targetC = 1; targetC <= 37; targetC++) {
      const { keys } = commandFor({ set: 'heat', targetC }, { fpwr: 'ON', hmod: 'OFF' }, false);
      expect([keys.hmax, decodeStatus(keys).heatTargetC]).toEqual([`${273 + targetC}0`, targetC]);
    }
  });
});

describe('air quality', () => {
  test.for([
    [
      { tact: '2981', hact: '0038', va10: '0072', noxl: '0005', hchr: '0012', hcho: '0001', co2r: '0640' },
      { temperatureC: 24.95, humidityPercent: 38, vocIndex: 7.2, no2Index: 0.5, formaldehydeMgM3: 0.012, co2Ppm: 640 },
    ],
    [
      { p25r: '0000', pm25: '0009', pm10: '0051' },
      { pm25: 0, pm25Band: 'good', pm10: 51, pm10Band: 'fair', overallBand: 'fair' },
    ],
    [
      { pact: '0008', vact: '0002', sltm: '0030' },
      { dustIndex: 8, vocIndex: 2, pm25: null, overallBand: 'very poor', sleepTimerMinutes: 30 },
    ],
    [
      { p25r: 'FAIL', pm25: '0004', tact: '0000' },
      { pm25: null, temperatureC: null, overallBand: null, unavailable: { p25r: 'FAIL' } },
    ],
  ])('%j', ([values, air]) => {
    expect(decodeAirQuality(values)).toMatchObject(air);
  });

  test('a reading is a number only when it is all digits, and otherwise null with a reason', async () => {
    const sensors = Object.entries({ p25r: 'pm25', hact: 'humidityPercent', va10: 'vocIndex', co2r: 'co2Ppm' });
    const honest = fc.property(fc.constantFrom(...sensors), text, ([key, field], value) => {
      const air = decodeAirQuality({ [key]: value });
      const missing = !/^\d{1,9}$/.test(value);
      expect([air[field] === null, field in air.reasons]).toEqual([missing, missing]);
    });
    await fc.assert(honest, runs);
  });
});
