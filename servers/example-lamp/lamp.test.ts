import { expect, test } from 'vitest';
import { connect } from '../kit/testing/connect.ts';
import { manifest } from './manifest.ts';
import { start } from './start.ts';

test('a simulated lamp is paired and dimmed, and is offline once it is gone', async () => {
  const [kind] = manifest.deviceKinds;
  const { host, port, stop } = await kind.simulate({});
  const { id } = await kind.pair({ host, port, settings: {} }, new AbortController().signal);
  await using server = await connect(manifest, start, { devices: [{ id, name: 'Desk', host, port }] });
  expect(await server.call('dim', { percent: 40 })).toMatchObject({ device: 'Desk', percent: 40 });

  await stop();
  expect(await server.refusal('dim', { percent: 0 })).toContain('Next step');
  expect(await server.call('list_devices')).toMatchObject({ devices: [{ id: 'SIMULATED-1', online: false }] });
});
