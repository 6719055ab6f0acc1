import { once } from 'node:events';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { largestChange } from '../../servers/robot/arms/model.ts';
import { AT_ONCE, CRAWL, simulate } from '../../servers/robot/testing/bench.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';

const arms = {};
const TURN = { niryo: 'joint_1', widowx: 'waist' };
let hub: TestHub;
let client: Awaited<ReturnType<typeof connectRaw>>;

const waiting = async () => (await hub.api.hub.state.query()).approvals;

beforeAll(async () => {
  hub = await TestHub.start();
  for (const kind of Object.keys(TURN)) {
    arms[kind] = await simulate(kind);
    await hub.api.devices.pair.mutate({ kind, name: kind, host: '127.0.0.1', port: arms[kind].port, settings: {} });
  }
  client = await connectRaw(hub);
});

afterAll(async () => {
  await client[Symbol.asyncDispose]();
  await hub.dispose();
  for (const arm of Object.values(arms)) await arm.stop();
});

test('only a call that would move the arm waits for approval', async () => {
  const { body } = arms.niryo;
  const call = (tool, args) => client.call(`robot_${tool}`, { device_name: 'niryo', ...args });
  async function held(tool, args, decide) {
    const { joints } = body;
    const result = call(tool, args);
    await expect.poll(waiting).toHaveLength(1);
    expect(body.joints).toBe(joints);
    await hub.api.approvals[decide].mutate({ id: (await waiting())[0].id });
    return result;
  }
  const turn = { joint_name: 'joint_1', position: 10 };

  expect(await call('set_joint', turn)).toMatchObject({ structuredContent: { executed: false } });
  expect(await held('set_joint', { ...turn, execute: true }, 'deny')).toMatchObject({ isError: true });
  expect(body.joints[0]).toBe(0);
  expect((await held('get_detected_objects', {}, 'approve')).structuredContent.objects).toHaveLength(3);
  expect((await call('get_detected_objects')).structuredContent.objects).toHaveLength(3);
  await held('pick_object', { object_name: 'red square', pick_coordinate: [0.26, 0.03] }, 'deny');

  const withdrawn = call('set_joint', { ...turn, execute: true });
  await expect.poll(waiting).toHaveLength(1);
  await call('stop');
  expect([textOf(await withdrawn), await waiting()]).toEqual([expect.stringMatching(/^STOPPED/), []]);

  await hub.api.rules.permit.mutate({ names: ['robot_set_joint'], action: 'ask' });
  await held('set_joint', turn, 'deny');
  await hub.api.rules.permit.mutate({ names: ['robot_set_joint'], action: 'allow' });
});

test.each([
  [
    'cancelling the call',
    (caller) =>
      Object.keys(arms).map((requestId) => caller.send({ method: 'notifications/cancelled', params: { requestId } })),
  ],
  ['stop', async () => expect(textOf(await client.call('robot_stop'))).toMatch(/true.*true/)],
  [
    'Stop all',
    async () => expect(await hub.api.hub.stopAll.mutate()).toMatchObject([{ problem: null }, { problem: null }]),
  ],
  ['losing the client', (caller) => caller.child.kill('SIGKILL')],
  ['disabling the server', () => hub.api.servers.change.mutate({ id: 'robot', options: { enabled: false } })],
  ['losing the hub', () => process.kill(hub.pid, 'SIGKILL')],
])('%s halts both arms', async (cause, interrupt) => {
  await hub.api.servers.change.mutate({ id: 'robot', options: { enabled: true } });
  await using caller = await connectRaw(hub, cause.replaceAll(' ', '-'));
  const isStill = async (device_name) =>
    (await client.call('robot_get_joint_states', { device_name })).structuredContent?.moving === false;
  const targets = {};
  for (const [kind, { body }] of Object.entries(arms)) {
    await expect.poll(() => isStill(kind)).toBe(true);
    body.timeScale = CRAWL;
    const position = body.joints[0] + (body.joints[0] > 0 ? -0.6 : 0.6);
    const args = {
      device_name: kind,
      joint_name: TURN[kind],
      position,
      degrees: false,
      speed_percent: 5,
      execute: true,
    };
    void caller.call('robot_set_joint', args, kind);
    await once(body, 'command');
    targets[kind] = position;
  }
  const told = once(arms.widowx.body, 'command');
  await interrupt(caller);

  // A WidowX halts by being sent to where it is.
  expect(largestChange((await told)[0], arms.widowx.body.joints)).toBeLessThan(0.05);
  await expect.poll(() => arms.niryo.body.isMoving).toBe(false);
  for (const [kind, { body }] of Object.entries(arms)) {
    body.timeScale = AT_ONCE;
    await expect.poll(() => body.isMoving).toBe(false);
    expect(Math.abs(body.joints[0] - targets[kind])).toBeGreaterThan(0.5);
  }
  if (cause !== 'losing the hub') return;
  // The bridges start another hub, which must be up before it can be stopped.
  for (const each of [caller, client])
    await expect.poll(() => each.call('robot_list_devices')).toHaveProperty('structuredContent');
});
