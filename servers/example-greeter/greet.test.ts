import { expect, test } from 'vitest';
import { connectTools } from '../kit/testing/connect.ts';
import { greet } from './greet.ts';

const at = (hour: number) => connectTools([greet], { word: 'Hi', now: () => new Date(2030, 0, 1, hour) });

test('it greets by day, and wants a name', async () => {
  await using server = await at(12);
  expect(await server.call('greet', { name: 'Ada' })).toEqual({ greeting: 'Hi, Ada' });
  expect(await server.refusal('greet', { name: '' })).toContain('INVALID_ARGUMENTS');
});

test('it sleeps at night', async () => {
  await using server = await at(3);
  expect(await server.refusal('greet', { name: 'Ada' })).toContain('ASLEEP');
});
