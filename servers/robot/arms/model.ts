import {
  add,
  compose,
  type Frame,
  type Pose,
  poseOf,
  type Rotation,
  rotate,
  rotationAbout,
  rotationOf,
  scale,
  type Vector,
} from '../geometry/space.ts';

/** Radians, in the order of the model's joints. */
export type Joints = readonly number[];

export interface Joint {
  name: string;
  min: number;
  max: number;
  /** From the joint before. */
  offset: Vector;
  mounting?: Rotation;
  axis: Vector;
}

export const POSE_NAMES = ['home', 'sleep'] as const;

/** The geometry of an arm with its tool. */
export interface ArmModel {
  title: string;
  joints: readonly Joint[];
  /** The tool's tip, from the last joint. */
  tip: Frame;
  /** The joints that put the tip there: within the limits if any are, then nearest to `near`. */
  solve(target: Frame, near: Joints): Joints | undefined;
  /** False for an arm that can point its tool only within its own plane. */
  choosesYaw: boolean;
  poses: Record<(typeof POSE_NAMES)[number], Joints>;
  /** Where it looks at a workspace that lies straight ahead. */
  observation: Pose;
  /** How far from a target its tip may come to rest. */
  accuracyM: number;
  /** The column around the base that the wrist and the tool must stay out of. */
  body: { radius: number; height: number };
}

const BASE: Frame = { position: [0, 0, 0], rotation: rotationOf(0, 0, 0) };

/** The frame of each joint, and that of the tip. */
export function forward(model: Pick<ArmModel, 'joints' | 'tip'>, angles: Joints): { links: Frame[]; tip: Frame } {
  let frame = BASE;
  const links = model.joints.map(({ offset, mounting, axis }, index) => {
    const mounted = mounting ? compose(frame.rotation, mounting) : frame.rotation;
    frame = {
      position: add(frame.position, rotate(frame.rotation, offset)),
      rotation: compose(mounted, rotationAbout(scale(axis, angles[index] ?? 0))),
    };
    return frame;
  });
  const position = add(frame.position, rotate(frame.rotation, model.tip.position));
  return { links, tip: { position, rotation: compose(frame.rotation, model.tip.rotation) } };
}

export function tipOf(model: ArmModel, angles: Joints): Pose {
  return poseOf(forward(model, angles).tip);
}

export function largestChange(from: Joints, to: Joints): number {
  return Math.max(...to.map((angle, index) => Math.abs(angle - (from[index] ?? 0))));
}

export function blend(from: Joints, to: Joints, share: number): Joints {
  return from.map((angle, index) => angle + ((to[index] ?? 0) - angle) * share);
}

/** The first joint that is outside its limits. */
export function beyondLimits(joints: readonly Joint[], angles: Joints): (Joint & { angle: number }) | undefined {
  for (const [index, joint] of joints.entries()) {
    const angle = angles[index] ?? Number.NaN;
    if (!(angle >= joint.min && angle <= joint.max)) return { ...joint, angle };
  }
  return undefined;
}

export function withinLimits(joints: readonly Joint[], angles: Joints): Joints {
  return joints.map(({ min, max }, index) => Math.min(max, Math.max(min, angles[index] ?? 0)));
}

/** Ranks solutions as `ArmModel.solve` promises. */
export function bestOf(joints: readonly Joint[], solutions: Joints[], near: Joints): Joints | undefined {
  const cost = (angles: Joints): number => largestChange(near, angles) + (beyondLimits(joints, angles) ? 100 : 0);
  return solutions.toSorted((one, other) => cost(one) - cost(other))[0];
}
