import { z } from 'zod';
import { quoted, refusal } from '../failures.ts';
import { type Box, covers, describePoint, distance, overlaps, type Point } from '../geometry/plane.ts';

/** A coordinate selects an object that lies this near, or under it. */
const SELECT_M = 0.05;
export const CLOSE_M = 0.02;
const STALE_MS = 10 * 60_000;

const Offset = z.object({ x: z.number(), y: z.number() });

export const TableObject = z.object({
  label: z.string(),
  workspace: z.string(),
  x: z.number(),
  y: z.number(),
  /** Of its underside, above the table. A camera cannot tell, so it is 0 unless the arm stacked it. */
  z: z.number(),
  /** Within an eighth of a turn. */
  yaw: z.number(),
  /** Its sides, before it is turned by `yaw`. */
  sides: Offset,
  /** From its centre to where it is gripped. */
  grip: Offset,
  source: z.enum(['arm', 'reported', 'detector', 'gripper', 'simulator']),
  seenAt: z.number(),
});

export type TableObject = z.output<typeof TableObject>;

/** What a camera can tell of an object. */
export type Sighting = Pick<TableObject, 'label' | 'x' | 'y' | 'yaw' | 'sides' | 'grip'>;

/** For what is seen without a size. */
export const ASSUMED_SHAPE = { sides: { x: 0.03, y: 0.03 }, grip: { x: 0, y: 0 } };

export function isSizeAssumed({ source }: TableObject): boolean {
  return source === 'arm' || source === 'gripper';
}

export function isStale(seenAt: number): boolean {
  return Math.abs(Date.now() - seenAt) > STALE_MS;
}

export function tidyLabel(label: string): string {
  return label.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();
}

export function footprint({ x, y, yaw, sides }: Sighting): Box {
  const [cos, sin] = [Math.abs(Math.cos(yaw)), Math.abs(Math.sin(yaw))];
  return { x, y, height: sides.x * cos + sides.y * sin, width: sides.x * sin + sides.y * cos };
}

export function areaOf({ sides }: Sighting): number {
  return sides.x * sides.y;
}

export function restsOn(upper: TableObject, lower: TableObject): boolean {
  return upper.z > lower.z && overlaps(footprint(upper), footprint(lower));
}

/** Nearest first, and of a stack the top first. */
export function byNearness(objects: readonly TableObject[], point: Point): TableObject[] {
  const rank = (object: TableObject): number => distance(object, point) - object.z;
  return objects.toSorted((one, other) => rank(one) - rank(other));
}

export function objectAt(objects: readonly TableObject[], point: Point): TableObject | undefined {
  return byNearness(objects, point).find((each) => distance(each, point) <= SELECT_M || covers(footprint(each), point));
}

export function unknownLabel(label: string, known: readonly string[]): never {
  throw refusal(
    'UNKNOWN_LABEL',
    `No object is known as ${JSON.stringify(label)}. The known labels are: ${quoted([...new Set(known)]) || 'none'}.`,
    'Use one of them, or look again with get_detected_objects. For other objects, use capture_frame and report_objects.',
  );
}

export function staleObject(label: string): never {
  throw refusal(
    'STALE_DETECTIONS',
    `The ${label} was last seen over 10 minutes ago, and may have been moved.`,
    'Call capture_frame from the observation pose, then report_objects.',
  );
}

/** The object that a tool is to move. */
export function selectObject(objects: readonly TableObject[], label: string, point: Point): TableObject {
  const labelled = objects.filter((each) => each.label === label);
  if (labelled.length === 0)
    throw refusal(
      'OBJECT_NOT_THERE',
      `The arm looked, and found no ${label}. It found: ${quoted(objects.map((each) => each.label)) || 'nothing'}.`,
      'Use one of those, or have the user put it in the workspace.',
    );
  const object = objectAt(labelled, point);
  if (!object)
    throw refusal(
      'OBJECT_NOT_THERE',
      `No ${label} is within ${SELECT_M} m of ${describePoint(point)}. It was seen at ${labelled.map(describePoint).join(' and ')}.`,
      'Give that coordinate, or look again with get_detected_objects.',
    );
  if (isStale(object.seenAt)) staleObject(label);
  const cover = objects.find((each) => restsOn(each, object));
  if (cover)
    throw refusal('OBJECT_COVERED', `The ${cover.label} rests on the ${label}.`, `Move the ${cover.label} first.`);
  return object;
}
