import { solveLinear } from '../../geometry/linear.ts';
import {
  cross,
  type Frame,
  fold,
  headingOf,
  length,
  poseOf,
  rotate,
  rotationOf,
  subtract,
  turnBetween,
  type Vector,
} from '../../geometry/space.ts';
import { type ArmModel, bestOf, beyondLimits, forward, type Joint, type Joints, largestChange } from '../model.ts';

const QUARTER = Math.PI / 2;
const Z: Vector = [0, 0, 1];
const FLANGE_M = 0.0285;

function joint(number: number, min: number, max: number, offset: Vector, roll: number, yaw = 0): Joint {
  return { name: `joint_${number}`, min, max, offset, mounting: rotationOf(roll, 0, yaw), axis: Z };
}

/** The limits are those that both the vendor's model and the motors allow, in every firmware. */
const JOINTS = [
  joint(1, -2.9, 2.9, [0, 0, 0.1013], 0),
  joint(2, -1.83, 0.61, [0, 0, 0.065], QUARTER),
  joint(3, -1.34, 1.54, [0.012, 0.221, 0], 0, QUARTER),
  joint(4, -2.089, 2.089, [0.0325, -0.065, 0], QUARTER),
  joint(5, -1.919, 1.919, [0, 0, 0.17], -QUARTER),
  joint(6, -2.529, 2.529, [0.00925, -0.0197, 0], QUARTER),
];

/** A Ned2 whose tool reaches this far past the flange. */
export function ned2(toolLengthM: number): ArmModel {
  const tip: Frame = { position: [0, 0, FLANGE_M + toolLengthM], rotation: rotationOf(Math.PI, -QUARTER, 0) };
  return {
    title: 'Niryo Ned2',
    joints: JOINTS,
    tip,
    solve: (target, near) => solve(tip, target, near),
    choosesYaw: true,
    poses: { home: [0, 0.5, -1.25, 0, 0, 0], sleep: [0, 0.3, -1.3, 0, 0, 0] },
    observation: { x: 0.18, y: 0, z: 0.34 - toolLengthM, roll: 0, pitch: 1.56, yaw: 0 },
    accuracyM: 0.004,
    body: { radius: 0.1, height: 0.2 },
  };
}

/** The wrist's axes do not meet, so there is no closed form. A search starts from where the arm is, then from guesses. */
function solve(tip: Frame, target: Frame, near: Joints): Joints | undefined {
  const [x, y, z] = target.position;
  // The firmware refuses these, though the arm is long enough.
  if (Math.abs(x) > 0.5 || Math.abs(y) > 0.5 || z > 0.6) return undefined;
  const nearby = refine(tip, target, near);
  if (nearby && !beyondLimits(JOINTS, nearby) && largestChange(near, nearby) < 0.5) return nearby;
  const heading = Math.atan2(y, x);
  const guesses = [
    [heading, -0.5, -0.5, 0, -0.6, fold(heading - headingOf(poseOf(target)), 2 * Math.PI)],
    [heading, 0, 0, 0, -1.3, 0],
    [heading, -0.5, -0.5, 0, 0.8, 0],
  ];
  const solutions = [nearby, ...guesses.map((guess) => refine(tip, target, guess))];
  return bestOf(JOINTS, solutions.filter(Array.isArray), near);
}

/** Damped least squares. A radian of the tool's turn weighs as much as 20 cm. */
function refine(tipOffset: Frame, target: Frame, guess: Joints): Joints | undefined {
  const weighed = (shift: Vector, turn: Vector): number[] => [...shift, turn[0] / 5, turn[1] / 5, turn[2] / 5];
  const product = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * (b[at] ?? 0), 0);
  let angles = guess;
  for (let round = 0; round < 30; round++) {
    const { links, tip } = forward({ joints: JOINTS, tip: tipOffset }, angles);
    const [shift, turn] = [subtract(target.position, tip.position), turnBetween(tip.rotation, target.rotation)];
    if (length(shift) < 2e-5 && length(turn) < 2e-4) return angles.map((angle) => fold(angle, 2 * Math.PI));
    const error = weighed(shift, turn);
    const effects = links.map(({ position, rotation }) => {
      const axis = rotate(rotation, Z);
      return weighed(cross(axis, subtract(tip.position, position)), axis);
    });
    const damping = 1e-7 + product(error, error) / 10;
    const step = solveLinear(
      effects.map((row) => [
        ...effects.map((column) => product(row, column) + (row === column ? damping : 0)),
        product(row, error),
      ]),
    );
    if (!step) return undefined;
    angles = angles.map((angle, index) => angle + (step[index] ?? 0));
  }
  return undefined;
}
