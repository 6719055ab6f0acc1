import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeRequest, Flag, Integer, ReplyReader } from './codec.ts';

function reply(fields, payload = Buffer.alloc(0)) {
  const body = Buffer.from(JSON.stringify({ status: 'OK', command: 'X', payload_size: payload.length, ...fields }));
  return Buffer.concat([Buffer.of(body.length % 256, body.length >> 8), body, payload]);
}

test('a request is a little-endian length and a Python literal', () => {
  const frame = encodeRequest('TEST', [2, 1e-7, new Integer(40), true, 'né/😀', { on: false }]);
  const body = String.raw`{"command": "TEST", "param_list": [2.0, 1.0e-7, 40, "TRUE", "n\u00e9/\ud83d\ude00", {"on": "FALSE"}]}`;
  expect(frame.toString('latin1', 2)).toBe(body);
  expect([...frame.subarray(0, 2)]).toEqual([body.length, 0]);
});

test('what would hang the robot is never encoded', () => {
  for (const bad of [Number.NaN, Infinity, new Integer(Number.NaN), { x: -Infinity }, 'x'.repeat(70_000)])
    expect(() => encodeRequest('TEST', [bad])).toThrow(RangeError);
});

test('any numbers and text survive encoding, in ASCII and with two keys', async () => {
  const value = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.string({ unit: 'binary' }));
  await fc.assert(
    fc.property(fc.array(value), (values) => {
      const frame = encodeRequest('TEST', values);
      expect(frame.readUInt16LE()).toBe(frame.length - 2);
      const sent = values.map((each) => (each === 0 ? 0 : each));
      expect(JSON.parse(frame.toString('ascii', 2))).toEqual({ command: 'TEST', param_list: sent });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('replies and their payloads are read wherever the stream is cut', async () => {
  const replies = fc.array(fc.tuple(fc.string({ unit: 'grapheme' }), fc.uint8Array()), { minLength: 1 });
  await fc.assert(
    fc.property(replies, fc.integer({ min: 1, max: 300 }), (sent, size) => {
      const stream = Buffer.concat(sent.map(([text, bytes]) => reply({ list_ret_param: [text] }, Buffer.from(bytes))));
      const reader = new ReplyReader();
      const read = [];
      for (let at = 0; at < stream.length; at += size) read.push(...reader.push(stream.subarray(at, at + size)));
      expect(read.map(({ values, payload }) => [values[0], Uint8Array.from(payload)])).toEqual(sent);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('another protocol is noticed at once, and "False" is false', () => {
  expect(() => new ReplyReader().push(Buffer.from('SSH-2.0'))).toThrow();
  expect(['True', 'False', true, false].map((flag) => Flag.parse(flag))).toEqual([true, false, true, false]);
});
