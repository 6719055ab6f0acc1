import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { type Bench, bench } from '../testing/bench.ts';

/** The table is checked to within 3 mm, since the positions come from a camera. */
function expectAt(thing, x, y, z = 0) {
  const miss = Math.hypot(thing.x - x, thing.y - y, thing.z - z);
  expect(miss, `${thing.name} is at ${[thing.x, thing.y, thing.z]}`).toBeLessThan(0.003);
}

describe.each([
  ['niryo', {}],
  ['widowx', { model: 'wx250s', ros: 2 }],
])('on a simulated %s', (kind, options) => {
  let arm: Bench;
  const place = (name, place_coordinate, location) =>
    arm.call('pick_place_object', { object_name: name, pick_coordinate: arm.at(name), place_coordinate, location });
  const push = (name, direction, distance) => ({
    object_name: name,
    push_coordinate: arm.at(name),
    direction,
    distance,
  });

  beforeAll(async () => {
    arm = await bench(kind, { options });
  });
  afterAll(() => arm.close());
  beforeEach(async () => {
    arm.body.table.reset();
    await arm.lookAndReport();
  });
  afterEach(() => expect([...arm.body.table.mishaps]).toEqual([]));

  test('each side placement leaves a gap of 2 cm to the reference, which stays', async () => {
    for (const [location, x, y] of [
      ['left next to', 0.26, 0.08],
      ['right next to', 0.26, -0.02],
      ['above', 0.31, 0.03],
      ['below', 0.21, 0.03],
    ]) {
      await place('blue circle', [0.27, 0.04], location);
      expectAt(arm.thing('blue circle'), x, y);
    }
    expectAt(arm.thing('red square'), 0.26, 0.03);
  });

  test('the pencil goes left of the red square', async () => {
    const { steps, holding } = await place('pencil', arm.at('red square'), 'left next to');
    expectAt(arm.thing('pencil'), 0.26, 0.03 + 0.015 + 0.02 + 0.005);
    expect(steps.map(({ name }) => name)).toContain('Release the pencil');
    expect(holding).toBeNull();
  });

  test('an object goes on another and into a third, and what is covered stays put', async () => {
    await place('blue circle', arm.at('red square'), 'on top of');
    expectAt(arm.thing('blue circle'), 0.26, 0.03, 0.02);
    const { objects } = await arm.call('get_detected_objects', { location: 'on top of', coordinate: [0.26, 0.03] });
    expect(objects).toMatchObject([{ label: 'blue circle', elevation_m: 0.02 }]);
    const covered = { object_name: 'red square', pick_coordinate: arm.at('red square') };
    expect(await arm.refusal('pick_object', covered)).toMatch(/^OBJECT_COVERED: The blue circle/);
    await place('blue circle', arm.at('tray'), 'inside');
    expectAt(arm.thing('blue circle'), 0.32, -0.09, 0.005);
    expectAt(arm.thing('red square'), 0.26, 0.03);
  });

  test('a plain place, "close to" and move2by end at the point, on the table', async () => {
    await place('red square', [0.2, 0.1]);
    expectAt(arm.thing('red square'), 0.2, 0.1);
    const picked = await arm.call('pick_object', {
      object_name: 'Red Square',
      pick_coordinate: [0.21, 0.09],
      z_offset: 0.01,
    });
    expect(picked.holding).toEqual({ label: 'red square', confirmed: kind === 'widowx' });
    expect(arm.thing('red square').z).toBeGreaterThan(0.05);
    await arm.call('place_object', { place_coordinate: [0.25, 0.05], location: 'close to' });
    expectAt(arm.thing('red square'), 0.25, 0.05);
    await arm.call('move2by', {
      object_name: 'red square',
      pick_coordinate: [0.25, 0.05],
      direction: 'right',
      distance: 0.04,
    });
    expectAt(arm.thing('red square'), 0.25, 0.01);
    // From this rough coordinate the move would end outside the workspace, but from the object it does not.
    await arm.call('move2by', {
      object_name: 'red square',
      pick_coordinate: [0.28, 0.01],
      direction: 'up',
      distance: 0.09,
    });
    expectAt(arm.thing('red square'), 0.34, 0.01);
  });

  test('each push moves the object that way, by that many millimetres', async () => {
    for (const [direction, distance, x, y] of [
      ['up', 30, 0.29, 0.03],
      ['left', 20, 0.29, 0.05],
      ['down', 60, 0.23, 0.05],
      ['right', 35, 0.23, 0.015],
    ]) {
      await arm.call('push_object', push('red square', direction, distance));
      expectAt(arm.thing('red square'), x, y);
    }
  });

  test('bad input and unsafe plans are refused before any motion', async () => {
    const red = { object_name: 'red square', pick_coordinate: [0.26, 0.03] };
    const before = arm.commanded.length;
    for (const [tool, args, expected] of [
      ['pick_object', { ...red, pick_coordinate: [Number.NaN, 0] }, /^INVALID_ARGUMENTS: pick_coordinate.0/],
      ['pick_object', { ...red, pick_coordinate: [260, 30] }, /must be in metres/],
      ['pick_object', { ...red, z_offset: -0.01 }, /below the table/],
      ['pick_object', { ...red, execute: true }, /^INVALID_ARGUMENTS/],
      ['push_object', push('red square', 'up', 0.03), /must be in millimetres/],
      ['move2by', { ...red, direction: 'up', distance: 30 }, /must be in metres/],
      ['pick_object', { ...red, object_name: 'banana' }, /^UNKNOWN_LABEL: .*"pencil"/],
      ['pick_object', { ...red, pick_coordinate: [0.18, 0.12] }, /^OBJECT_NOT_THERE: .*\[0.260, 0.030\]/],
      ['place_object', { place_coordinate: [0.2, 0.1] }, /^NOTHING_HELD/],
      ['pick_object', { object_name: 'tray', pick_coordinate: arm.at('tray') }, /^OBJECT_TOO_WIDE/],
      ['pick_place_object', { ...red, place_coordinate: arm.at('blue circle') }, /^TARGET_OCCUPIED: .*blue circle/],
      ['pick_place_object', { ...red, place_coordinate: [0.2, 0.3] }, /^OUT_OF_WORKSPACE: .*y from -0.140 to 0.140/s],
      [
        'pick_place_object',
        { ...red, place_coordinate: arm.at('green square'), location: 'left next to' },
        /^OUT_OF_WORKSPACE/,
      ],
      // The object that is moved is not its own reference.
      ['pick_place_object', { ...red, place_coordinate: [0.26, 0.03], location: 'above' }, /^NO_REFERENCE/],
      ['pick_place_object', { ...red, place_coordinate: [0.2, 0.1], location: 'close to' }, /^INVALID_ARGUMENTS/],
      ['pick_place_object', { ...red, place_coordinate: arm.at('blue circle'), location: 'inside' }, /^DOES_NOT_FIT/],
      ['pick_place_object', { ...red, place_coordinate: [0.2, -0.014] }, /^NO_ROOM: .*blue circle/],
      ['push_object', push('blue circle', 'right', 60), /^PATH_BLOCKED: .*pencil/],
      ['push_object', push('red square', 'up', 200), /^OUT_OF_WORKSPACE/],
    ]) {
      const text = await arm.refusal(tool, args);
      expect(text).toMatch(expected);
      expect(text).toMatch(/Safe to retry: yes$/);
    }
    expect(arm.commanded).toHaveLength(before);
  });

  test('a repeat with the same key moves nothing', async () => {
    const args = { ...push('tray', 'left', 20), idempotency_key: 'once' };
    expect(await arm.call('push_object', args)).toEqual(await arm.call('push_object', args));
    expectAt(arm.thing('tray'), 0.32, -0.07);
  });
});

test('a wx250 on ROS 1 turns its gripper to take a pencil across its narrow side', async () => {
  await using arm = await bench('widowx', { options: { model: 'wx250', ros: 1 } });
  Object.assign(arm.thing('pencil'), { x: 0.19, y: 0.06, sides: [0.01, 0.08] });
  expect(await arm.refusal('get_detected_objects')).toMatch(/^TABLE_NOT_SEEN.*report_objects/s);
  await arm.lookAndReport();
  const args = {
    object_name: 'pencil',
    pick_coordinate: [0.19, 0.06],
    place_coordinate: [0.26, 0.03],
    location: 'above',
  };
  await arm.call('pick_place_object', args);
  expectAt(arm.thing('pencil'), 0.3, 0.03);
  expect(arm.thing('pencil').yaw).toBeCloseTo(0, 1);
  expect([...arm.body.table.mishaps]).toEqual([]);
});

test('a Niryo with no set-up looks by itself, and squares a placed object with its reference', async () => {
  await using arm = await bench('niryo', { settings: { cameraCorners: undefined } });
  arm.thing('red square').yaw = 0.3;
  expect(await arm.refusal('pick_object', { object_name: 'pencil', pick_coordinate: [0.2, 0] })).toMatch(
    /"blue circle"/,
  );
  // With no outside detector, an added label is one that no look could find.
  await arm.call('add_object_name2object_labels', { object_name: 'key' });
  expect(await arm.refusal('pick_object', { object_name: 'key', pick_coordinate: [0.2, 0] })).toMatch(/^UNKNOWN_LABEL/);
  expect(arm.commanded).toEqual([]);
  const args = { object_name: 'green square', pick_coordinate: [0.33, 0.11], place_coordinate: [0.26, 0.03] };
  const messages = [];
  await arm.call(
    'pick_place_object',
    { ...args, location: 'on top of' },
    { onprogress: (each) => messages.push(each.message) },
  );
  expectAt(arm.thing('green square'), 0.26, 0.03, 0.02);
  expect(arm.thing('green square').yaw).toBeCloseTo(0.3, 2);
  expect(messages.slice(0, 2)).toEqual(['Move to the observation pose', 'Move above the green square']);
});

test('the arm does not move for a look that is sure to fail', async () => {
  const settings = { cameraCorners: undefined, redisUrl: 'redis://127.0.0.1:1' };
  await using arm = await bench('widowx', { options: { detector: true }, settings });
  expect(await arm.refusal('get_detected_objects')).toMatch(/^NO_CORNERS/);
  expect(await arm.refusal('pick_object', { object_name: 'pencil', pick_coordinate: [0.2, 0] })).toMatch(/^NO_CORNERS/);
  expect(arm.commanded).toEqual([]);
});

test('a simulated WidowX lists its own table, so a pick and place needs no set-up', async () => {
  await using arm = await bench('widowx', { options: { detector: true } });
  Object.assign(arm.thing('pencil'), { sides: [0.01, 0.08], yaw: Math.PI / 2 });
  const args = { object_name: 'pencil', pick_coordinate: arm.at('pencil'), place_coordinate: [0.26, 0.03] };
  await arm.call('pick_place_object', { ...args, location: 'left next to' });
  expectAt(arm.thing('pencil'), 0.26, 0.07);
  const { objects, notes } = await arm.call('get_largest_detected_object');
  expect(objects).toMatchObject([{ label: 'tray', source: 'simulator', size: { width_m: 0.07, assumed: false } }]);
  expect(notes).toEqual([expect.stringContaining('The simulator listed these')]);
});
