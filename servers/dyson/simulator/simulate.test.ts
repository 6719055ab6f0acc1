import { expect, onTestFinished, test } from 'vitest';
import { manifest } from '../manifest.ts';

const [kind] = manifest.deviceKinds;

test('a simulated purifier is on loopback, says what it is, and pairs with its own settings', async () => {
  const simulator = await kind.simulate({});
  onTestFinished(() => simulator.stop());
  expect(simulator.host).toBe('127.0.0.1');
  const { id } = await kind.pair(simulator, new AbortController().signal);
  expect(id).toContain('SIMULATED');
  expect(kind.discovery.identify(simulator.instanceName)?.id).toBe(id);
});

test('a port that is taken is named', async () => {
  const first = await kind.simulate({});
  onTestFinished(() => first.stop());
  await expect(kind.simulate({ port: first.port })).rejects.toThrow(`cannot listen on port ${first.port} (EADDRINUSE)`);
});
