import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { connect } from '../../kit/testing/connect.ts';
import { largestChange } from '../arms/model.ts';
import { manifest } from '../manifest.ts';
import { start } from '../start.ts';
import { AT_ONCE, bench, CRAWL, paired, simulate } from '../testing/bench.ts';

const RED = { object_name: 'red square', pick_coordinate: [0.26, 0.03] };
const read = async ({ client }, uri) => JSON.parse((await client.readResource({ uri })).contents[0].text);

function expectFolded({ body }, name) {
  expect(body.joints).toEqual(body.model.poses[name].map((angle) => expect.closeTo(angle)));
}

describe.each([
  ['niryo', 'joint_1'],
  ['widowx', 'waist'],
])('on a simulated %s', (kind, joint_name) => {
  test('free motion previews until it is told to execute, and keeps to the limits', async () => {
    await using arm = await bench(kind);
    const preview = await arm.call('set_joint', { joint_name, position: 30 });
    expect(preview).toMatchObject({ executed: false, steps: [], plan: [{ name: `Turn ${joint_name}` }] });
    expect(preview.checks).toContain('No joint turns by more than 0.7 rad.');
    await arm.call('move_to_named_pose', { name: 'observation' });
    await arm.call('set_gripper', { state: 'closed' });
    await arm.call('move_to_pose', { x: arm.body.tip.x + 0.02 });
    expect((await read(arm, `device://state/${kind}`)).status.path).toMatchObject({ isPreview: true });
    for (const execute of [false, true])
      for (const [tool, args, code] of [
        ['set_joint', { joint_name, position: 41 }, 'JOINT_DELTA_TOO_LARGE'],
        ['set_joint', { joint_name, position: 30, degrees: false }, 'JOINT_LIMIT'],
        ['set_joint', { joint_name: 'knee', position: 0 }, 'UNKNOWN_JOINT'],
        ['set_joint', { joint_name, position: 1, speed_percent: 31 }, 'SPEED_TOO_HIGH'],
        ['set_joint', { joint_name, position: 1, maxJointStepRad: 3 }, 'INVALID_ARGUMENTS'],
        ['move_to_pose', { x: 0.42 }, 'POSITION_DELTA_TOO_LARGE'],
        ['move_to_pose', { roll: 1.5 }, 'JOINT_DELTA_TOO_LARGE'],
        ['move_to_pose', { x: 250 }, 'INVALID_ARGUMENTS'],
        ['move_to_pose', { pitch: 90 }, 'INVALID_ARGUMENTS'],
      ])
        expect(await arm.refusal(tool, { ...args, execute })).toMatch(new RegExp(`^${code}`));
    expect([arm.commanded, arm.body.table.isClosed]).toEqual([[], false]);

    await arm.call('set_joint', { joint_name, position: 30, execute: true });
    expect(arm.body.joints[0]).toBeCloseTo(Math.PI / 6);
    await arm.call('set_joint', { joint_name, position: -0.1, degrees: false, execute: true });
    expect((await arm.call('get_joint_states')).joints[0]).toEqual({
      name: joint_name,
      position_rad: -0.1,
      position_deg: -5.73,
    });
    for (const name of ['observation', 'home', 'sleep']) {
      const way = [arm.body.joints];
      arm.commanded.length = 0;
      await arm.call('move_to_named_pose', { name, execute: true });
      way.push(...arm.commanded);
      for (const [at, joints] of arm.commanded.entries()) expect(largestChange(way[at], joints)).toBeLessThan(0.701);
      if (name !== 'observation') expectFolded(arm, name);
    }
  });

  test('among the tallest objects allowed, it can unfold, look, and fold up again', async () => {
    await using arm = await bench(kind, { options: { detector: true }, settings: { objectHeightM: 0.15 } });
    arm.body.table.things = [];
    // Folded against its limits.
    if (kind === 'niryo') arm.body.joints = [0, 0.61, -1.34, 0, 0, 0];
    const sleep = { name: 'sleep', execute: true };
    await arm.call('move2observation_pose');
    if (kind === 'niryo')
      expect(await arm.refusal('move_to_named_pose', sleep)).toMatch(/^TOO_LOW.*look at the table/s);
    await arm.call('get_detected_objects');
    await arm.call('move_to_named_pose', sleep);
    expectFolded(arm, 'sleep');
    await arm.call('move2observation_pose');
  });

  test('near the table, free motion avoids it and the objects, and can carry one by hand', async () => {
    await using arm = await bench(kind, { settings: { maxStepM: 1, maxJointStepRad: 3 } });
    const go = (pose) => arm.call('move_to_pose', { ...pose, execute: true });
    const refused = (pose) => arm.refusal('move_to_pose', { ...pose, execute: true });
    await arm.call('move2observation_pose');
    await go({ x: 0.26, y: 0.09, z: 0.1, pitch: Math.PI / 2, roll: 0, yaw: 0 });
    expect((await go({ yaw: 0.3 })).tip).toMatchObject({ x: 0.26, yaw: expect.closeTo(0.3) });
    expect(await refused({ y: 0.08, z: 0.03 })).toMatch(/^TOO_LOW/);
    await arm.lookAndReport();
    await go({ x: 0.26, y: 0.09, z: 0.1, pitch: Math.PI / 2, roll: 0, yaw: 0 });
    await go({ z: 0.02 });
    expect(await refused({ z: 0.005 })).toMatch(/^BELOW_TABLE/);
    expect(await refused({ y: -0.02 })).toMatch(/^PATH_BLOCKED: .*red square/);
    expect(await refused({ y: 0.2 })).toMatch(/^OUT_OF_WORKSPACE/);
    await go({ z: 0.1 });
    expect(await refused({ x: 0.49, y: 0.4 })).toMatch(/^OUT_OF_REACH/);
    expect(await refused({ x: 0.07, y: 0 })).toMatch(/^(SELF_COLLISION|JOINT_LIMIT)/);
    await go({ y: 0.03 });
    await arm.call('set_gripper', { state: 'open', execute: true });
    await go({ z: 0.015 });
    const { holding } = await arm.call('set_gripper', { state: 'closed', execute: true });
    expect(holding).toMatchObject({ label: 'red square' });
    await go({ z: 0.12 });
    expect(await arm.refusal('set_gripper', { state: 'open', execute: true })).toMatch(/^WOULD_DROP/);
    await arm.call('place_object', { place_coordinate: [0.2, 0.1] });
    expect(arm.at('red square')).toEqual([expect.closeTo(0.2, 2), expect.closeTo(0.1, 2)]);
    expect([...arm.body.table.mishaps]).toEqual([]);
  });

  test('a stop halts a slow move where it is, no later step runs, and the grip is kept across a restart', async () => {
    await using arm = await bench(kind);
    await arm.lookAndReport();
    const carrying = Promise.withResolvers();
    arm.body.on('command', () => {
      if (!(arm.body.table.held?.z > 0.05)) return;
      if (arm.body.timeScale === AT_ONCE) arm.body.timeScale = CRAWL;
      carrying.resolve();
    });
    const call = arm.refusal('pick_place_object', { ...RED, place_coordinate: [0.2, 0.1] });
    await carrying.promise;
    expect(await arm.refusal('set_joint', { joint_name, position: 0, execute: true })).toMatch(/^ARM_BUSY/);
    expect(await arm.call('get_joint_states')).toMatchObject({ moving: true });

    expect(await arm.call('stop')).toMatchObject({ stopped: [{ was_moving: true, holding: { label: 'red square' } }] });
    expect(await call).toMatch(/^STOPPED: .*holds? the red square\.\nSteps done: .*\nNot finished: Carry.*retry: no$/s);
    const moves = arm.commanded.length;
    arm.body.timeScale = AT_ONCE - 1;
    await expect.poll(() => arm.body.isMoving).toBe(false);
    expect(Math.hypot(arm.body.tip.x - 0.26, arm.body.tip.y - 0.03)).toBeLessThan(0.03);
    expect(await arm.call('get_joint_states')).toMatchObject({ moving: false });
    expect([arm.commanded.length, arm.body.table.held.name]).toEqual([moves, 'red square']);

    const again = await arm.restart();
    expect(await again.refusal('pick_object', RED)).toMatch(/^ALREADY_HOLDING: .*red square/);
  });
});

test('with two arms, motion needs a name each time, and stop needs none', async () => {
  await using one = await simulate('niryo', { timeScale: CRAWL });
  await using other = await simulate('widowx');
  await using server = await connect(manifest, start, {
    devices: [await paired('niryo', one), await paired('widowx', other)],
  });
  await server.call('get_joint_states', { device_name: 'niryo' });
  for (const tool of ['move2observation_pose', 'get_detected_objects'])
    expect(await server.refusal(tool)).toMatch(/^AMBIGUOUS_TARGET/);
  const call = server.refusal('move2observation_pose', { device_name: 'NIRYO' });
  await once(one.body, 'command');
  await server.call('move2observation_pose', { device_name: 'widowx' });
  const { stopped } = await server.call('stop', { device_name: 'a typo' });
  expect(stopped).toMatchObject([{ was_moving: true }, { was_moving: false }]);
  expect(await call).toMatch(/^STOPPED/);

  await other.stop();
  expect(await server.refusal('stop')).toMatch(/widowx: .* niryo has stopped\./);
  await expect
    .poll(async () => (await server.call('list_devices')).devices.map(({ online }) => online))
    .toEqual([true, false]);
  expect(await server.refusal('get_joint_states', { device_name: 'widowx' })).toMatch(/^DEVICE_OFFLINE/);
});

test('the joint schema is a resource, a prompt teaches the way, and every tool that can move is asked about', async () => {
  await using arm = await bench('niryo');
  const { joints } = await read(arm, 'device://schema/niryo');
  expect(joints[1]).toEqual({ name: 'joint_2', min_rad: -1.83, max_rad: 0.61 });
  const { messages } = await arm.client.getPrompt({ name: 'look_preview_act', arguments: { task: 'Tidy up' } });
  expect(messages[0].content.text).toMatch(/1\. Look.*2\. Preview.*3\. Act.*Tidy up/s);
  const asked = [...manifest.askBefore, ...manifest.askBeforeActing];
  const { tools } = await arm.client.listTools();
  const unasked = tools.filter(({ name, annotations }) => !annotations.readOnlyHint && !asked.includes(name));
  expect(unasked.map(({ name }) => name)).toEqual(['stop', 'report_objects', 'add_object_name2object_labels', 'speak']);
});
