import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { beyondLimits, largestChange, tipOf } from '../arms/model.ts';
import { AREA } from '../simulator/table.ts';
import { LOCATIONS } from '../table/placement.ts';
import { bench } from '../testing/bench.ts';

const CALLS = 700;

const between = (min, max) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((share) => min + ((max - min) * share) / 1000);
const junk = fc.oneof(fc.double(), fc.integer(), fc.constantFrom(null, '0.2', [], -0, 1e-300));
const mostly = (arbitrary) => fc.oneof({ arbitrary, weight: 14 }, { arbitrary: junk, weight: 1 });
const name = fc.constantFrom('red square', 'green square', 'blue circle', 'pencil', 'tray', 'ghost');
/** A name stands for where that object lies at the time of the call. */
const point = fc.oneof(name, fc.tuple(mostly(between(0.1, 0.42)), mostly(between(-0.2, 0.2))));
const direction = fc.constantFrom('up', 'down', 'left', 'right');
const location = fc.constantFrom(undefined, ...LOCATIONS);
const z_offset = mostly(between(-0.002, 0.015));
const execute = fc.constantFrom(true, true, true, false);
const nudge = (reach) => mostly(between(-reach, reach));
const tool = (called, fields, weight = 1, requiredKeys = Object.keys(fields)) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(called), fc.record(fields, { requiredKeys })),
});

const anyCall = fc.oneof(
  tool('set_joint', { joint_name: fc.nat(6), position: nudge(0.9), degrees: fc.constant(false), execute }, 6),
  tool(
    'move_to_pose',
    {
      x: nudge(0.12),
      y: nudge(0.12),
      z: mostly(between(-0.2, 0.08)),
      roll: nudge(1),
      pitch: nudge(1),
      yaw: nudge(1),
      execute,
    },
    8,
    ['execute'],
  ),
  tool('move_to_named_pose', { name: fc.constantFrom('home', 'sleep', 'observation', 'up'), execute }),
  tool('set_gripper', { state: fc.constantFrom('open', 'closed'), execute }),
  tool('pick_place_object', { object_name: name, place_coordinate: point, location, z_offset }, 3),
  tool('pick_object', { object_name: name, z_offset }),
  tool('place_object', { place_coordinate: point, location }, 2),
  tool('push_object', { object_name: name, direction, distance: mostly(between(0, 150)) }, 2),
  tool('move2by', { object_name: name, direction, distance: mostly(between(-0.02, 0.2)) }),
  tool('stop', {}),
);

/** Aims a call from where things are, so that many get past the first checks. */
function aimed(arm, called, given) {
  const args = { ...given };
  const at = (place) => (typeof place !== 'string' ? place : place === 'ghost' ? [0.25, 0] : arm.at(place));
  const from = (now, by) => (typeof by === 'number' ? now + by : by);
  if (args.object_name) args[called === 'push_object' ? 'push_coordinate' : 'pick_coordinate'] = at(args.object_name);
  if (args.place_coordinate) args.place_coordinate = at(args.place_coordinate);
  if (called === 'move_to_pose')
    for (const [key, now] of Object.entries(arm.body.tip)) if (key in args) args[key] = from(now, args[key]);
  if (called !== 'set_joint') return args;
  const position = from(arm.body.joints[args.joint_name] ?? 0, args.position);
  return { ...args, position, joint_name: arm.body.model.joints[args.joint_name]?.name ?? 'tail' };
}

test.each([
  ['niryo', {}, 1],
  ['widowx', { model: 'wx250', detector: true }, 2],
  ['widowx', { model: 'wx250s' }, 3],
])('no call takes a %s %j beyond its limits', { timeout: 180_000 }, async (kind, options, seed) => {
  await using arm = await bench(kind, { options });
  const { body, commanded } = arm;
  await arm.lookAndReport();
  const moved = new Set();
  for (const [called, given] of await fc.sample(anyCall, { seed, numRuns: CALLS })) {
    const args = aimed(arm, called, given);
    const before = body.joints;
    commanded.length = 0;
    const { isError, content } = await arm.result(called, args);
    const { text } = content[0];
    const story = `${called} ${JSON.stringify(args)}: ${text.slice(0, 300)}`;
    const isRefused = isError && text.endsWith('Safe to retry: yes') && !text.includes('Steps done');
    if (isRefused || args.execute === false) expect(commanded, story).toEqual([]);
    expect(text, story).not.toMatch(/^(INTERNAL_ERROR|NOT_ARRIVED|OUTCOME_UNKNOWN)/);
    for (const [at, joints] of commanded.entries()) {
      const { x, y, z } = tipOf(body.model, joints);
      const isInside = x < AREA.far + 0.001 && x > AREA.near - 0.001 && Math.abs(y) < AREA.left + 0.001;
      expect(beyondLimits(body.model.joints, joints), story).toBeUndefined();
      expect(z, story).toBeGreaterThan(AREA.z + (isInside ? 0 : 0.05) - 0.001);
      const from = (called === 'move_to_named_pose' && commanded[at - 1]) || before;
      if (/^(set_joint|move_to_)/.test(called)) expect(largestChange(from, joints), story).toBeLessThan(0.701);
    }
    expect([...body.table.mishaps], story).toEqual([]);
    if (commanded.length > 0) moved.add(called);
    if (/^TABLE_NOT_SEEN/.test(text)) await arm.lookAndReport();
  }
  expect(moved.size).toBe(8);
});
