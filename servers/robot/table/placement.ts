import { refusal } from '../failures.ts';
import { describePoint, overlaps, type Point } from '../geometry/plane.ts';
import { footprint, isSizeAssumed, objectAt, restsOn, type TableObject } from './objects.ts';

export const LOCATIONS = [
  'left next to',
  'right next to',
  'above',
  'below',
  'on top of',
  'inside',
  'close to',
] as const;
export type Location = (typeof LOCATIONS)[number];

export const DIRECTIONS = { up: { x: 1, y: 0 }, down: { x: -1, y: 0 }, left: { x: 0, y: 1 }, right: { x: 0, y: -1 } };
export type Direction = keyof typeof DIRECTIONS;

export const SIDES: Partial<Record<Location, Point>> = {
  'left next to': DIRECTIONS.left,
  'right next to': DIRECTIONS.right,
  above: DIRECTIONS.up,
  below: DIRECTIONS.down,
};

const GAP_M = 0.02;
export const STACKED_M = 0.02;
const INSIDE_M = 0.01;
const ELBOW_ROOM_M = 0.003;

/** Where an object will lie. `others` leaves it out, so that it cannot be its own reference. */
export function placement(
  object: TableObject,
  others: readonly TableObject[],
  point: Point,
  location: Location | undefined,
): { object: TableObject; on?: TableObject } {
  if (!location || location === 'close to' || others.length === 0) return { object: { ...object, ...point, z: 0 } };
  const reference = objectAt(others, point);
  if (!reference)
    throw refusal(
      'NO_REFERENCE',
      `No other object is at ${describePoint(point)} to place the ${object.label} ${location}.`,
      'Give the coordinate of the other object, or leave location out to place it at that point.',
    );
  const { x, y, yaw } = reference;
  const side = SIDES[location];
  if (!side) {
    if (location === 'inside') checkFits(object, reference);
    const z = reference.z + (location === 'inside' ? INSIDE_M : STACKED_M);
    return { object: { ...object, x, y, z, yaw }, on: reference };
  }
  const [own, other] = [footprint({ ...object, yaw }), footprint(reference)];
  const beside = {
    x: x + side.x * ((other.height + own.height) / 2 + GAP_M),
    y: y + side.y * ((other.width + own.width) / 2 + GAP_M),
  };
  return { object: { ...object, ...beside, z: 0, yaw } };
}

/** Otherwise it would be pressed onto a rim, or onto something solid. */
function checkFits(object: TableObject, container: TableObject): void {
  const spare = Math.min(container.sides.x - object.sides.x, container.sides.y - object.sides.y);
  if (spare >= 2 * ELBOW_ROOM_M || isSizeAssumed(container)) return;
  throw refusal(
    'DOES_NOT_FIT',
    `The ${object.label} is too large to go inside the ${container.label}.`,
    'Choose a larger container, or use "on top of".',
  );
}

export function checkVacant(object: TableObject, others: readonly TableObject[], on?: TableObject): void {
  const carriers = on ? others.filter((each) => each === on || restsOn(on, each)) : [];
  const taken = others.find(
    (each) => !carriers.includes(each) && overlaps(footprint(each), footprint(object), ELBOW_ROOM_M),
  );
  if (!taken) return;
  throw refusal(
    'TARGET_OCCUPIED',
    `At ${describePoint(object)} the ${object.label} would meet the ${taken.label}, which is at ${describePoint(taken)}.`,
    'Choose another place. get_largest_free_space_with_center finds one.',
  );
}
