import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { simulate } from '../../servers/dyson/simulator/simulate.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';

const STOP = 'dyson_stop_heating';
const stack = new AsyncDisposableStack();
let hub: TestHub;
let heater: Awaited<ReturnType<typeof simulate>>;
let client: Awaited<ReturnType<typeof connectRaw>>;

const approvals = async () => (await hub.api.hub.state.query()).approvals;

async function heat() {
  heater.unit.press({ fpwr: 'ON', hmod: 'HEAT' });
  await expect.poll(() => heater.unit.state.hsta).toBe('HEAT');
}

beforeAll(async () => {
  hub = stack.use(await TestHub.start());
  heater = stack.adopt(await simulate({ options: { model: 'heating' } }), ({ stop }) => stop());
  const { host, port, settings } = heater;
  await hub.api.devices.pairSimulated.mutate({ kind: 'dyson', name: 'Plain fan' });
  expect((await hub.api.hub.state.query()).canStopAll).toBe(false);
  await hub.api.devices.pair.mutate({ kind: 'dyson', name: 'Heater', host, port, settings });
  await vi.waitUntil(async () => (await hub.api.hub.state.query()).canStopAll, { timeout: 20_000 });
  client = stack.use(await connectRaw(hub));
});
afterAll(() => stack.disposeAsync());

test('Stop all halts each device that has a stop, and withdraws a start that waits for approval', async () => {
  await heat();
  const waiting = client.call('dyson_start_heating', { device_name: 'Heater', target_celsius: 25 });
  await expect.poll(approvals).toHaveLength(1);
  expect(await hub.json(['stop-all'])).toEqual([{ device: 'Heater', tool: STOP, problem: null }]);
  expect(heater.unit.state.hmod).toBe('OFF');
  expect(textOf(await waiting)).toMatch(/^CANCELLED/);
  expect(await approvals()).toEqual([]);
});

test('no block, role, limit, switch or pause holds up a stop, and it is logged', async () => {
  await hub.api.rules.save.mutate({ kind: 'rate', calls: 1, seconds: 3600 });
  await hub.api.rules.save.mutate({ kind: 'permit', tools: STOP, action: 'block', client: 'raw' });
  await hub.api.rules.set.mutate({ default: 'block' });
  await hub.api.rules.setClient.mutate({ name: 'raw', role: 'read-only' });
  await hub.api.tools.switch.mutate({ names: [STOP, 'dyson_turn_on'], enabled: false });
  await hub.api.hub.set.mutate({ paused: true });
  expect(await client.toolNames()).toEqual([STOP]);
  for (const _again of [1, 2]) {
    await heat();
    expect((await client.call(STOP, { device_name: 'Heater' })).isError).toBeUndefined();
    expect(heater.unit.state.hmod).toBe('OFF');
  }
  expect(await hub.api.calls.list.query({ limit: 1 })).toMatchObject([{ client: 'raw', tool: STOP, outcome: 'ok' }]);
});

test('a stop cannot be switched off or tied to one device', async () => {
  await expect(hub.api.tools.switch.mutate({ names: [STOP], enabled: false })).rejects.toThrow(
    'cannot be switched off',
  );
  const tuning = { fixed: { device_name: 'Plain fan' } };
  await expect(hub.api.tools.tune.mutate({ name: STOP, tuning })).rejects.toThrow('must reach every device');
});

test("another server's tool is no stop, whatever it is called", async () => {
  await addUnruly(hub, 'other', { tools: [{ name: 'stop_heating', inputSchema: { type: 'object' } }] });
  expect(textOf(await client.call('other_stop_heating'))).toMatch(/^PAUSED/);
});

test('Stop all names a device that did not confirm, and fails', async () => {
  await heater.stop();
  expect(await hub.run(['stop-all'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^Heater may not have stopped\. .*offline/),
  });
});
