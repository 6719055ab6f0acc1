export type Vector = readonly [number, number, number];

/** The turned X, Y and Z axes. */
export type Rotation = readonly [Vector, Vector, Vector];

export interface Frame {
  position: Vector;
  rotation: Rotation;
}

/**
 * Metres and radians in the arm's base frame: X forward, Y to its left, Z up. The rotation is Rz(yaw)·Ry(pitch)·Rx(roll),
 * and the tool points along its own X, so a pitch of π/2 is straight down.
 */
export interface Pose {
  x: number;
  y: number;
  z: number;
  roll: number;
  pitch: number;
  yaw: number;
}

export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vector, by: number): Vector => [a[0] * by, a[1] * by, a[2] * by];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector): number => Math.sqrt(dot(a, a));

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function rotate([x, y, z]: Rotation, v: Vector): Vector {
  return [
    x[0] * v[0] + y[0] * v[1] + z[0] * v[2],
    x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
    x[2] * v[0] + y[2] * v[1] + z[2] * v[2],
  ];
}

export function compose(outer: Rotation, [x, y, z]: Rotation): Rotation {
  return [rotate(outer, x), rotate(outer, y), rotate(outer, z)];
}

export function invert([x, y, z]: Rotation): Rotation {
  return [
    [x[0], y[0], z[0]],
    [x[1], y[1], z[1]],
    [x[2], y[2], z[2]],
  ];
}

export function rotationOf(roll: number, pitch: number, yaw: number): Rotation {
  const [sr, cr, sp, cp] = [Math.sin(roll), Math.cos(roll), Math.sin(pitch), Math.cos(pitch)];
  const [sy, cy] = [Math.sin(yaw), Math.cos(yaw)];
  return [
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
  ];
}

/** The rotation about `turn`, by its length in radians. */
export function rotationAbout(turn: Vector): Rotation {
  const angle = length(turn);
  const [x, y, z] = angle > 0 ? scale(turn, 1 / angle) : turn;
  const [s, c, t] = [Math.sin(angle), Math.cos(angle), 1 - Math.cos(angle)];
  return [
    [t * x * x + c, t * x * y + s * z, t * x * z - s * y],
    [t * x * y - s * z, t * y * y + c, t * y * z + s * x],
    [t * x * z + s * y, t * y * z - s * x, t * z * z + c],
  ];
}

/** The shortest turn from one rotation to another. Angles cannot be compared, since many name the same rotation. */
export function turnBetween(from: Rotation, to: Rotation): Vector {
  const [x, y, z] = compose(to, invert(from));
  const axis: Vector = [y[2] - z[1], z[0] - x[2], x[1] - y[0]];
  const angle = Math.atan2(length(axis), x[0] + y[1] + z[2] - 1);
  if (length(axis) > 1e-9) return scale(axis, angle / length(axis));
  if (angle < 1) return [0, 0, 0];
  // A half turn. Its axis is any column of R + I that is not zero.
  const columns = [add(x, [1, 0, 0]), add(y, [0, 1, 0]), add(z, [0, 0, 1])];
  const longest = columns.reduce((one, other) => (length(other) > length(one) ? other : one));
  return scale(longest, Math.PI / length(longest));
}

export function frameOf({ x, y, z, roll, pitch, yaw }: Pose): Frame {
  return { position: [x, y, z], rotation: rotationOf(roll, pitch, yaw) };
}

export function poseOf({ position: [x, y, z], rotation: [forward, side, up] }: Frame): Pose {
  const level = Math.hypot(forward[0], forward[1]);
  const pitch = Math.atan2(-forward[2], level);
  // Pointing straight down, only yaw minus roll is defined.
  if (level < 1e-3) return { x, y, z, roll: 0, pitch, yaw: Math.atan2(-side[0], side[1]) };
  return { x, y, z, roll: Math.atan2(side[2], up[2]), pitch, yaw: Math.atan2(forward[1], forward[0]) };
}

export function pointingDown({ x, y }: { x: number; y: number }, z: number, yaw: number): Pose {
  return { x, y, z, roll: 0, pitch: Math.PI / 2, yaw };
}

/** The heading of a tool that points roughly down. At 0 its fingers close along Y. */
export function headingOf(pose: Pose): number {
  const [, side] = frameOf(pose).rotation;
  return Math.atan2(-side[0], side[1]);
}

export function gapBetween(one: Pose, other: Pose): { metres: number; radians: number } {
  const [from, to] = [frameOf(one), frameOf(other)];
  return {
    metres: length(subtract(to.position, from.position)),
    radians: length(turnBetween(from.rotation, to.rotation)),
  };
}

/** The angle that differs by whole periods and lies nearest to `around`. */
export function fold(angle: number, period: number, around = 0): number {
  return angle - period * Math.round((angle - around) / period);
}

/** To a tenth of a millimetre, or of a milliradian. */
export function round(value: number): number {
  return Math.round(value * 1e4) / 1e4 + 0;
}

export function rounded<Values extends { [Key in keyof Values]: number }>(values: Values): Values {
  return Object.fromEntries(Object.entries<number>(values).map(([key, value]) => [key, round(value)])) as Values;
}
