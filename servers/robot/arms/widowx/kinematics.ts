import {
  compose,
  type Frame,
  fold,
  invert,
  type Rotation,
  rotationOf,
  scale,
  subtract,
  type Vector,
} from '../../geometry/space.ts';
import { type ArmModel, bestOf, type Joint, type Joints } from '../model.ts';

export const VARIANTS = ['wx250', 'wx250s'] as const;
export type Variant = (typeof VARIANTS)[number];

const [X, Y, Z]: Rotation = rotationOf(0, 0, 0);
const HALF_TURN = Math.PI - 1e-5;
const SHOULDER_HEIGHT = 0.11065;
const UPPER_ARM = Math.hypot(0.04975, 0.25);
/** The elbow sits forward of the upper arm, by this angle. */
const ELBOW_LEAN = Math.atan2(0.04975, 0.25);
const FOREARM = 0.25;
const HAND = 0.158575;

function joint(name: string, min: number, max: number, offset: Vector, axis: Vector): Joint {
  return { name, min, max, offset, axis };
}

export function widowx(variant: Variant): ArmModel {
  const hasRoll = variant === 'wx250s';
  const joints = [
    joint('waist', -HALF_TURN, HALF_TURN, [0, 0, 0.072], Z),
    joint('shoulder', -1.8849, 1.9896, [0, 0, 0.03865], Y),
    joint('elbow', -2.1467, 1.6057, [0.04975, 0, 0.25], Y),
    ...(hasRoll ? [joint('forearm_roll', -HALF_TURN, HALF_TURN, [0.175, 0, 0], X)] : []),
    joint('wrist_angle', -1.7453, 2.1467, [hasRoll ? 0.075 : FOREARM, 0, 0], Y),
    joint('wrist_rotate', -HALF_TURN, HALF_TURN, [0.065, 0, 0], X),
  ];
  return {
    title: hasRoll ? 'WidowX 250s' : 'WidowX 250',
    joints,
    tip: { position: [0.093575, 0, 0], rotation: [X, Y, Z] },
    solve: (target, near) => bestOf(joints, solutions(target, near, hasRoll), near),
    choosesYaw: hasRoll,
    poses: { home: joints.map(() => 0), sleep: [0, -1.8, 1.55, ...(hasRoll ? [0] : []), 0.8, 0] },
    observation: { x: 0.16, y: 0, z: 0.22, roll: 0, pitch: 1.3, yaw: 0 },
    accuracyM: 0.02,
    body: { radius: 0.09, height: 0.12 },
  };
}

/** Closed form, with the elbow up. The wrist may lie in front of the waist's axis or behind it. */
function solutions({ position, rotation }: Frame, near: Joints, hasRoll: boolean): Joints[] {
  const [x, y, z] = subtract(position, scale(rotation[0], HAND));
  const height = z - SHOULDER_HEIGHT;
  const span = Math.hypot(x, y, height);
  const atShoulder = Math.acos((UPPER_ARM ** 2 + span ** 2 - FOREARM ** 2) / (2 * UPPER_ARM * span));
  const atElbow = Math.acos((UPPER_ARM ** 2 + FOREARM ** 2 - span ** 2) / (2 * UPPER_ARM * FOREARM));
  if (Number.isNaN(atShoulder + atElbow)) return [];
  const elbow = Math.PI / 2 + ELBOW_LEAN - atElbow;
  return [1, -1].flatMap((side) => {
    const waist = Math.atan2(side * y, side * x);
    const rise = Math.atan2(height, side * Math.hypot(x, y));
    const shoulder = fold(Math.PI / 2 - ELBOW_LEAN - rise - atShoulder, 2 * Math.PI);
    const wrist = compose(invert(rotationOf(0, shoulder + elbow, waist)), rotation);
    return wristAngles(wrist, hasRoll ? (near[3] ?? 0) : undefined).map((rest) => [waist, shoulder, elbow, ...rest]);
  });
}

/** Splits a rotation into turns about X, Y and X. Without a forearm roll to start from, the first must be none. */
function wristAngles(wrist: Rotation, rollNow: number | undefined): Joints[] {
  const [along, sideways, up] = wrist[0];
  const isStraight = Math.hypot(sideways, up) < 1e-6;
  const roll = rollNow === undefined || isStraight ? (rollNow ?? 0) : fold(Math.atan2(sideways, -up), Math.PI);
  const after = (first: number): Joints => {
    const [pointing, side, top] = compose(rotationOf(-first, 0, 0), wrist);
    return [Math.atan2(-pointing[2], along), Math.atan2(-top[1], side[1])];
  };
  if (rollNow === undefined) return Math.abs(sideways) < 0.005 ? [after(0)] : [];
  // Beyond a quarter turn the forearm is upside down. That is kept to only if it is so already.
  const flipped = roll - Math.sign(roll) * Math.PI;
  return (Math.abs(rollNow) > 1.2 ? [roll, flipped] : [roll]).map((first) => [first, ...after(first)]);
}
