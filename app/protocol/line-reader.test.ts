import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineReader } from './line-reader.ts';
import { BadMessage, parseMessages, tooLarge } from './parse-message.ts';

const RUN = { seed: 20, numRuns: 300 };

function read(text, chunkSize, maxBytes) {
  const seen = [];
  const reader = new LineReader(maxBytes, {
    line: (line) => seen.push(line),
    tooLong: (head, tail) => seen.push(tooLarge(head, tail)),
  });
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += chunkSize) reader.push(bytes.subarray(at, at + chunkSize));
  reader.flush();
  return seen;
}

test('lines come out whole, however the bytes are cut and the lines end', async () => {
  const lines = fc.array(fc.string({ unit: 'grapheme' }).map((text) => JSON.stringify(text)));
  await fc.assert(
    fc.property(lines, fc.integer({ min: 1, max: 9 }), fc.constantFrom('\n', '\r\n', '\n\n'), (given, size, end) => {
      expect(read(given.join(end), size, 10_000)).toEqual(given);
    }),
    RUN,
  );
});

test('a line past the limit gives up its id wherever that stands, and costs no other line', async () => {
  const id = fc.oneof(fc.nat(), fc.stringMatching(/^[\w -]{0,20}$/));
  await fc.assert(
    fc.property(id, fc.boolean(), fc.integer({ min: 1, max: 5000 }), (given, isFirst, size) => {
      const result = { id: 'inner', text: 'x'.repeat(3000), last: { id: 'inner' } };
      const line = JSON.stringify(
        isFirst ? { jsonrpc: '2.0', id: given, result } : { result, jsonrpc: '2.0', id: given },
      );
      expect(read(`before\n${line}\nafter`, size, 2000)).toEqual([
        'before',
        expect.objectContaining({ id: given, isRequest: false }),
        'after',
      ]);
    }),
    RUN,
  );
});

test('any text parses without throwing, and a message keeps every field', async () => {
  await fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json()), fc.jsonValue(), (noise, extra) => {
      expect(parseMessages(noise).every((parsed) => parsed instanceof BadMessage)).toBe(true);
      const text = JSON.stringify({ jsonrpc: '2.0', id: 0, method: 'any', params: { extra }, extra });
      expect(JSON.stringify(parseMessages(`\uFEFF${text}`)[0])).toBe(text);
    }),
    RUN,
  );
});
