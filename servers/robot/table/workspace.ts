import { boxAround, distance, leftOf, type Point } from '../geometry/plane.ts';
import { Corners, type Preferences } from '../settings.ts';

/** The id of the one whose corners the user typed in. */
export const TYPED_WORKSPACE = 'table';

export type Quad = readonly [Point, Point, Point, Point];

/** A part of the table that the arm may work on. */
export interface Workspace {
  id: string;
  /** Upper left, upper right, lower right and lower left, where up is +X and left is +Y. */
  corners: Quad;
  z: number;
  /** True if it was taught to the arm, and false if the user typed it in. */
  isTaught: boolean;
}

/** Taught corners come in any order. The highest counts as the table's height. */
export function taughtWorkspace(id: string, taught: (Point & { z: number })[]): Workspace | undefined {
  const centre = boxAround(taught);
  // Clockwise from the left, so that the upper left comes first.
  const bearing = ({ x, y }: Point): number => Math.atan2(centre.x - x, centre.y - y);
  const [a, b, c, d] = taught.map(({ x, y }) => ({ x, y })).sort((one, other) => bearing(one) - bearing(other));
  if (!a || !b || !c || !d) return undefined;
  const corners: Quad = [a, b, c, d];
  const isFlat = sidesOf(corners).some(([from, to]) => distance(from, to) < 0.01);
  return isFlat ? undefined : { id, corners, z: Math.max(...taught.map(({ z }) => z)), isTaught: true };
}

export function typedWorkspace(preferences: Preferences): Workspace | undefined {
  const { data } = Corners.safeParse(preferences);
  if (!data) return undefined;
  const { upperLeftX: far, upperLeftY: left, lowerRightX: near, lowerRightY: right, tableZ: z } = data;
  const corners: Quad = [
    { x: far, y: left },
    { x: far, y: right },
    { x: near, y: right },
    { x: near, y: left },
  ];
  return { id: TYPED_WORKSPACE, corners, z, isTaught: false };
}

/** From the upper left, `u` runs right and `v` runs down, each from 0 to 1. */
export function pointAt({ corners: [a, b, c, d] }: Workspace, u: number, v: number): Point {
  const mix = (axis: 'x' | 'y'): number =>
    (a[axis] * (1 - u) + b[axis] * u) * (1 - v) + (d[axis] * (1 - u) + c[axis] * u) * v;
  return { x: mix('x'), y: mix('y') };
}

export function sizeOf({ corners: [a, b, , d] }: Workspace): { width: number; height: number } {
  return { width: distance(a, b), height: distance(a, d) };
}

/** With half a millimetre to spare, so that its own corners are inside. */
export function contains({ corners }: Workspace, point: Point): boolean {
  return sidesOf(corners).every(([from, to]) => leftOf(from, to, point) <= 0.0005);
}

export function describeWorkspace({ id, corners }: Workspace): string {
  const { x, y, width, height } = boxAround(corners);
  const range = (middle: number, span: number): string =>
    `${(middle - span / 2).toFixed(3)} to ${(middle + span / 2).toFixed(3)}`;
  return `${JSON.stringify(id)} has x from ${range(x, height)} m and y from ${range(y, width)} m`;
}

function sidesOf([a, b, c, d]: Quad): [Point, Point][] {
  return [
    [a, b],
    [b, c],
    [c, d],
    [d, a],
  ];
}
