import { expect, test } from 'vitest';
import { Fleet } from './fleet.ts';

const fleetOf = (...names) => new Fleet(names.map((name) => ({ config: { name } })));
const failure = (code) => expect.objectContaining({ code });

test('with nothing paired, the next step is to pair', () => {
  expect(() => fleetOf().pick('Hall', 'a')).toThrow(failure('NO_DEVICES'));
});

test('the only device needs no name, but is not used in place of another', () => {
  const fleet = fleetOf('Hall');
  for (const name of [undefined, '', ' ']) expect(fleet.pick(name, 'a').config.name).toBe('Hall');
  expect(() => fleet.pick('Attic', 'a')).toThrow(failure('UNKNOWN_DEVICE'));
});

test('a name matches however its accents are encoded', () => {
  expect(fleetOf('Hall', 'Café').pick(' CAFE\u0301 ', 'a').config.name).toBe('Café');
});

test('a name that two devices share picks neither', () => {
  expect(() => fleetOf('Hall', 'hall').pick('hall', 'a')).toThrow(failure('AMBIGUOUS_TARGET'));
});
