import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameOf, gapBetween, pointingDown } from '../geometry/space.ts';
import { beyondLimits, forward, tipOf } from './model.ts';
import { ned2 } from './niryo/kinematics.ts';
import { widowx } from './widowx/kinematics.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 3.9));

test.each([
  [
    [0, 0, 0, 0, 0, 0],
    [0.2952, 0, 0.429, 0, 0, 0],
  ],
  [
    [0, 0.5, -1.25, 0, 0, 0],
    [0.1403, 0, 0.2035, 0, 0.75, 0],
  ],
  [
    [0, 0.3, -1.3, 0, 0, 0],
    [0.1343, 0, 0.1652, 0, 1, 0],
  ],
])("a Ned2's flange at %j is where the vendor's model has it", (joints, pose) => {
  expect(Object.values(tipOf(ned2(0), joints))).toEqual(near(pose));
});

test.each(['wx250', 'wx250s'])("a %s has the vendor's home and sleep poses", (variant) => {
  const model = widowx(variant);
  expect(Object.values(tipOf(model, model.poses.home))).toEqual(near([0.458325, 0, 0.36065, 0, 0, 0]));
  expect(Object.values(tipOf(model, model.poses.sleep))).toEqual(near([0.1227, 0, 0.0813, 0, 0.55, 0]));
});

test.each([
  [0.25, 0, 0.05, [0, 0.0063, 0.646, 0.9185, 0]],
  [0.3, 0.1, 0.1, [0.3218, 0.1396, 0.2403, 1.1908, 0.3218]],
])('a WidowX points down at %d, %d, %d with the known joints', (x, y, z, joints) => {
  const target = frameOf(pointingDown({ x, y }, z, 0));
  expect(widowx('wx250').solve(target, [0, 0, 0, 0, 0])).toEqual(near(joints));
  expect(widowx('wx250s').solve(target, [0, 0, 0, 0, 0, 0])).toEqual(near(joints.toSpliced(3, 0, 0)));
});

const between = (min, max) => fc.integer({ min: 1, max: 999 }).map((share) => min + ((max - min) * share) / 1000);

test.each(['wx250', 'wx250s'])('a %s solves any elbow-up pose, however far from where it is', async (variant) => {
  const model = widowx(variant);
  const angles = fc.tuple(...model.joints.map(({ name, min, max }) => between(name === 'elbow' ? -1.3 : min, max)));
  await fc.assert(
    fc.property(angles, (joints) => {
      const solved = model.solve(forward(model, joints).tip, model.poses.sleep);
      const { metres, radians } = gapBetween(tipOf(model, solved), tipOf(model, joints));
      expect(metres + radians).toBeLessThan(2e-3);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('a Ned2 solves any pose that points down at a workspace, within its limits', async () => {
  const model = ned2(0.085);
  await fc.assert(
    fc.property(between(0.16, 0.36), between(-0.15, 0.15), between(0, 0.15), between(-1.5, 1.5), (x, y, z, yaw) => {
      const pose = pointingDown({ x, y }, z, yaw);
      const solved = model.solve(frameOf(pose), model.poses.home);
      expect(beyondLimits(model.joints, solved)).toBeUndefined();
      expect(gapBetween(tipOf(model, solved), pose).metres).toBeLessThan(1e-4);
    }),
    { seed: 7, numRuns: 100 },
  );
});

test('what is too far has no solution, and a wx250 cannot point sideways', () => {
  const far = frameOf(pointingDown({ x: 0.49, y: 0.4 }, 0.1, 0));
  for (const model of [ned2(0.085), widowx('wx250s')]) expect(model.solve(far, model.poses.home)).toBeUndefined();
  const sideways = frameOf({ x: 0.3, y: 0, z: 0.2, roll: 0, pitch: 0.3, yaw: 0.8 });
  expect(widowx('wx250').solve(sideways, [0, 0, 0, 0, 0])).toBeUndefined();
  expect(widowx('wx250s').solve(sideways, [0, 0, 0, 0, 0, 0])).toHaveLength(6);
});
