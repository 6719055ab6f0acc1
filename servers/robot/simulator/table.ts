import { headingOf, type Pose } from '../geometry/space.ts';

export interface Thing {
  name: string;
  shape: 'SQUARE' | 'CIRCLE' | 'OTHER';
  colour: 'RED' | 'GREEN' | 'BLUE' | 'YELLOW' | 'PURPLE';
  x: number;
  y: number;
  /** Of its underside, above the table. */
  z: number;
  yaw: number;
  /** Its sides along X and Y at a yaw of 0. */
  sides: [number, number];
  /** How high something rests on it, or in it. */
  top: number;
}

/** The edges of the simulated workspace, and the height of its surface. */
export const AREA = { far: 0.36, near: 0.16, left: 0.14, right: -0.14, z: 0.01 };

const FINGER_RADIUS = 0.008;
const LONGEST_SAFE_FALL = 0.035;

function stock(): Thing[] {
  const block = { z: 0, yaw: 0, sides: [0.03, 0.03] as [number, number], top: 0.02 };
  return [
    { ...block, name: 'red square', shape: 'SQUARE', colour: 'RED', x: 0.26, y: 0.03 },
    { ...block, name: 'blue circle', shape: 'CIRCLE', colour: 'BLUE', x: 0.2, y: -0.05 },
    { ...block, name: 'green square', shape: 'SQUARE', colour: 'GREEN', x: 0.33, y: 0.11 },
    { ...block, name: 'pencil', shape: 'OTHER', colour: 'YELLOW', x: 0.21, y: -0.115, sides: [0.08, 0.01] },
    { ...block, name: 'tray', shape: 'OTHER', colour: 'PURPLE', x: 0.32, y: -0.09, sides: [0.06, 0.07], top: 0.005 },
  ];
}

/** Objects that the simulated gripper picks up, carries, pushes and lets fall. */
export class Table {
  things = stock();
  held: Thing | undefined;
  isClosed = false;
  /** What went wrong, such as a blow to the table. A well-driven arm leaves it empty. */
  readonly mishaps = new Set<string>();
  #tip: Pose | undefined;

  reset(): void {
    [this.things, this.held] = [stock(), undefined];
    this.mishaps.clear();
  }

  /** The width between the fingers once they stop. */
  close(widest: number): number {
    const tip = this.#tip;
    if (!tip) return 0;
    const between = this.things.filter((thing) => isUnder(thing, tip, 0) && tip.z - AREA.z < thing.z + 0.02);
    const caught = this.isClosed ? this.held : between.toSorted((one, other) => other.z - one.z)[0];
    this.isClosed = true;
    if (!caught) return 0;
    const width = extents(caught, headingOf(tip))[1];
    if (width > widest) this.mishaps.add(`The gripper hit the ${caught.name}`);
    else this.held = caught;
    return this.held ? width : 0;
  }

  open(): void {
    const { held } = this;
    [this.held, this.isClosed] = [undefined, false];
    if (!held) return;
    const below = this.things.filter((thing) => thing !== held && isUnder(thing, held, 0));
    const rest = Math.max(0, ...below.map(({ z, top }) => z + top));
    if (held.z - rest > LONGEST_SAFE_FALL) this.mishaps.add(`The ${held.name} was dropped`);
    held.z = rest;
  }

  /** Follows the tip, which must come in small steps. */
  touch(tip: Pose): void {
    const last = this.#tip ?? tip;
    this.#tip = tip;
    const [dx, dy] = [tip.x - last.x, tip.y - last.y];
    if (tip.z < AREA.z - 0.002) this.mishaps.add('The tool hit the table');
    if (this.held) {
      this.#carry(this.held, last, tip);
      return;
    }
    const isSideways = Math.hypot(dx, dy) > Math.abs(tip.z - last.z);
    for (const thing of this.things) {
      if (tip.z - AREA.z > thing.z + thing.top + 0.005 || !isUnder(thing, tip, FINGER_RADIUS - 1e-4)) continue;
      if (this.isClosed && isSideways) shove(thing, tip, dx, dy);
      else if (isSideways || (this.isClosed && tip.z < last.z)) this.mishaps.add(`The gripper hit the ${thing.name}`);
    }
  }

  #carry(held: Thing, last: Pose, tip: Pose): void {
    const turn = headingOf(tip) - headingOf(last);
    const [dx, dy] = [held.x - last.x, held.y - last.y];
    held.x = tip.x + dx * Math.cos(turn) - dy * Math.sin(turn);
    held.y = tip.y + dx * Math.sin(turn) + dy * Math.cos(turn);
    held.z += tip.z - last.z;
    held.yaw += turn;
    const [alongX, alongY] = extents(held, 0);
    for (const thing of this.things) {
      const [otherX, otherY] = extents(thing, 0);
      const meets =
        Math.abs(thing.x - held.x) < (alongX + otherX) / 2 && Math.abs(thing.y - held.y) < (alongY + otherY) / 2;
      if (thing !== held && meets && held.z < thing.z + thing.top - 0.003)
        this.mishaps.add(`The ${held.name} hit the ${thing.name}`);
    }
  }
}

/** Along X and Y of axes that are turned by `heading`. */
function extents({ shape, sides: [a, b], yaw }: Thing, heading: number): [number, number] {
  if (shape === 'CIRCLE') return [a, b];
  const [cos, sin] = [Math.abs(Math.cos(yaw - heading)), Math.abs(Math.sin(yaw - heading))];
  return [a * cos + b * sin, a * sin + b * cos];
}

function isUnder(thing: Thing, { x, y }: { x: number; y: number }, margin: number): boolean {
  const [alongX, alongY] = extents(thing, 0);
  return Math.abs(thing.x - x) < alongX / 2 + margin && Math.abs(thing.y - y) < alongY / 2 + margin;
}

/** Slides it just clear of the fingers, if they move towards it. */
function shove(thing: Thing, tip: Pose, dx: number, dy: number): void {
  const [alongX, alongY] = extents(thing, 0);
  const [axis, travel, extent] =
    Math.abs(dx) > Math.abs(dy) ? (['x', dx, alongX] as const) : (['y', dy, alongY] as const);
  if ((thing[axis] - tip[axis]) * travel > 0)
    thing[axis] = tip[axis] + Math.sign(travel) * (extent / 2 + FINGER_RADIUS);
}
