import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokensOfSent, trim } from './trim.ts';

const words = (longest: number) => fc.integer({ min: 1, max: longest }).map((length) => 'x'.repeat(length));
const message = words(400).map((text) => ({ type: 'message', text, attachments: [] }));
const call = words(20_000).map((text) => ({
  type: 'call',
  id: 'id',
  tool: 'tool',
  arguments: {},
  outcome: 'ok',
  result: { content: [{ type: 'text', text }] },
}));
const part = fc.oneof(
  call,
  words(200).map((text) => ({ type: 'text', text })),
);
const reply = fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => ({ type: 'reply', parts }));
const conversation = fc.tuple(message, fc.array(fc.oneof(message, reply, reply), { maxLength: 30 }));

test('a trimmed conversation fits, keeps its latest message and reply, and gives each call a result', () => {
  fc.assert(
    fc.property(conversation, fc.integer({ min: 1000, max: 30_000 }), ([first, rest], room) => {
      const entries = [first, ...rest];
      const { sent, leftOut } = trim(entries, room);
      expect(sent.reduce((sum, entry) => sum + tokensOfSent(entry), 0)).toBeLessThanOrEqual(room);
      expect(sent.length + leftOut).toBe(entries.length);
      expect(sent[0].type).toBe('message');
      const isMessage = ({ type }) => type === 'message';
      expect(sent.findLast(isMessage).pieces[0].text).toBe(entries.findLast(isMessage).text);
      if (!isMessage(entries.at(-1))) expect(sent.at(-1).at).toBe(entries.length - 1);
      for (const { at, parts } of sent.filter((entry) => !isMessage(entry))) {
        expect(parts).toHaveLength(entries[at].parts.length);
        for (const { type, output } of parts) if (type === 'call') expect(output[0].text).toMatch(/^x/);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a result that is too large for the context says how much of it was cut', () => {
  const result = { content: [{ type: 'text', text: 'x'.repeat(50_000) }] };
  const entries = [
    { type: 'message', text: 'Read.', attachments: [] },
    { type: 'reply', parts: [{ type: 'call', tool: 'read', arguments: {}, result }] },
  ];
  expect(trim(entries, 1012).sent[1].parts[0].output[0].text).toBe(`${'x'.repeat(2000)}\n[Cut: 48000 more characters]`);
});
