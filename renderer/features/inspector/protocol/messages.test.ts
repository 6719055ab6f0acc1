import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { withEntries } from './messages.ts';

function read(...lines: [direction: 'in' | 'out', text: string, more?: object][]) {
  const entries = lines.map(([direction, text, more], sequence) => ({
    sequence,
    at: new Date(sequence * 10).toISOString(),
    side: 'server' as const,
    peer: 'notes',
    direction,
    text,
    cut: false,
    ...more,
  }));
  return withEntries([], entries).reverse();
}

test('an answer is paired with the request of its own peer, direction and id', () => {
  const messages = read(
    ['out', '{"id":1,"method":"tools/call","params":{"name":"find"}}'],
    ['out', '{"id":1,"method":"ping"}', { peer: 'mail' }],
    ['out', '{"id":"1","method":"ping"}'],
    ['in', '{"id":1,"method":"elicitation/create"}'],
    ['out', '{"id":1,"error":{"message":"No."}}'],
    ['in', '{"id":1,"result":{}}'],
  );
  expect(messages.slice(-2)).toMatchObject([
    { kind: 'error', method: 'elicitation/create', subject: 'No.', answers: 3 },
    { kind: 'result', method: 'tools/call', subject: 'find', answers: 0, durationMs: 50 },
  ]);
});

test('a message that was cut is read as far as it goes', () => {
  const cut = { cut: true };
  expect(
    read(
      ['out', '{"id":7,"method":"tools/call","params":{"name":"fi', cut],
      ['in', '{"jsonrpc":"2.0","id":7,"result":{"content":[{"id":9', cut],
      ['in', '{"method":"notifications/message","params":{"da', cut],
    ),
  ).toMatchObject([{ kind: 'request' }, { kind: 'result', answers: 0 }, { kind: 'notification' }]);
});

test('any text gives a row that can be drawn', async () => {
  const members = Object.fromEntries(['id', 'method', 'params', 'error'].map((key) => [key, fc.jsonValue()]));
  const almost = fc.record(members, { requiredKeys: [] }).map((value) => JSON.stringify(value));
  await fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json(), almost), fc.boolean(), (text, cut) => {
      const [{ method = '', subject = '' }] = read(['in', text, { cut }]);
      expect([typeof method, typeof subject]).toEqual(['string', 'string']);
    }),
    { seed: 4 },
  );
});
