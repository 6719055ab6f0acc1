import { mishap, refusal } from '../failures.ts';
import { type Box, covers, describePoint, overlaps, type Point, squareAt, turned } from '../geometry/plane.ts';
import { fold, type Pose, pointingDown } from '../geometry/space.ts';
import { footprint, type TableObject } from '../table/objects.ts';
import { checkVacant, DIRECTIONS, type Direction, type Location, placement } from '../table/placement.ts';
import type { Held } from '../table/scene.ts';
import { checkGrippable } from './guardrails.ts';
import { loadOf, type Plan } from './plan.ts';
import { type Situation, tableHeight, workspaceAt } from './situation.ts';

export const USUAL_Z_OFFSET_M = 0.001;
const APPROACH_M = 0.05;
/** An object is let go this far above where it will rest. */
const RELEASE_M = 0.005;
const PUSH_HEIGHT_M = 0.005;
/** Half the thickness of the closed fingers. */
const FINGER_M = 0.008;
const PUSH_RUN_UP_M = 0.005;

export function checkEmptyHanded({ scene }: Situation): void {
  if (scene.held) throw refusal('ALREADY_HOLDING', scene.describeGrip(), 'Put it down with place_object first.');
}

export function planPick(plan: Plan, object: TableObject, zOffset: number): Held {
  const { situation } = plan;
  const { scene } = situation;
  const { label, sides, yaw } = object;
  const point = { x: object.x + object.grip.x, y: object.y + object.grip.y };
  const { z } = workspaceAt(situation, point, `The ${label}`);
  // The fingers close across its narrow side, and do not turn for the sake of a millimetre.
  const isCrosswise = sides.x < sides.y - 0.003 || (sides.x < sides.y && sides.y > (situation.tool?.widestM ?? 1));
  checkGrippable(situation, object, isCrosswise ? sides.x : sides.y);
  const heading = nearestHeading(point, yaw + (isCrosswise ? Math.PI / 2 : 0));
  checkFingerRoom(plan, object, heading);
  const held: Held = { object, gripHeight: zOffset, heading, isConfirmed: false };
  const grasp = pointingDown(point, z + object.z + zOffset, heading);
  const take = (isConfirmed: boolean): void => {
    scene.move(object, undefined);
    scene.hold({ ...held, isConfirmed });
  };

  plan.travel(`Move above the ${label}`, above(plan, grasp));
  plan.grip('Open the gripper', false);
  plan.touch(`Lower to the ${label}`, grasp);
  plan.grip(`Grip the ${label}`, true, {
    done(holds) {
      if (holds === false) {
        scene.doubt();
        throw mishap(
          'NOTHING_GRIPPED',
          `The gripper closed on nothing at ${describePoint(point)}.`,
          'Look at the table again.',
        );
      }
      take(holds === true);
    },
    failed() {
      take(false);
      scene.doubt();
    },
  });
  const objects = plan.surroundings.objects.filter((each) => each !== object);
  plan.surroundings = { objects, isOpen: false, load: loadOf(held) };
  plan.touch(`Lift the ${label}`, above(plan, grasp));
  return held;
}

/** Gives the object as it will lie. */
export function planPlace(plan: Plan, held: Held, point: Point, location: Location | undefined): TableObject {
  const { situation, surroundings } = plan;
  const { scene } = situation;
  const { object: target, on } = placement(held.object, surroundings.objects, point, location);
  const { id, z } = workspaceAt(situation, target, `The place for the ${target.label}`);
  checkVacant(target, surroundings.objects, on);
  const heading = nearestHeading(target, held.heading + target.yaw - held.object.yaw);
  const grip = turned(held.object.grip, heading - held.heading);
  const placed = { ...target, grip, workspace: id };
  checkFingerRoom(plan, placed, heading);
  // One that was gripped high up hangs lower.
  const height = z + placed.z + RELEASE_M + Math.max(0, held.gripHeight - USUAL_Z_OFFSET_M);
  const release = pointingDown({ x: placed.x + grip.x, y: placed.y + grip.y }, height, heading);

  plan.travel(`Carry the ${placed.label} to ${describePoint(placed)}`, above(plan, release));
  plan.touch(`Lower the ${placed.label}`, release);
  plan.grip(`Release the ${placed.label}`, false, {
    done() {
      scene.move(undefined, placed);
      scene.hold(null);
    },
    failed() {
      scene.hold({ ...held, isConfirmed: false });
      scene.doubt();
    },
  });
  plan.surroundings = { objects: [...surroundings.objects, placed], isOpen: true };
  plan.touch('Rise', above(plan, release));
  return placed;
}

/** Comes down behind the object, and pushes in a straight line. Gives the object as it will lie. */
export function planPush(plan: Plan, object: TableObject, direction: Direction, metres: number): TableObject {
  const { situation } = plan;
  const { scene } = situation;
  const way = DIRECTIONS[direction];
  const along = (by: number): Point => ({ x: object.x + way.x * by, y: object.y + way.y * by });
  const { width, height } = footprint(object);
  const [depth, breadth] = way.x ? [height, width] : [width, height];
  const behind = depth / 2 + FINGER_M;
  const [start, end] = [-behind - PUSH_RUN_UP_M, metres - behind];
  const { id } = workspaceAt(situation, along(metres), `The end of the push`);
  workspaceAt(situation, along(start), `The start of the push`);
  if (object.z > 0)
    throw refusal('PATH_BLOCKED', `The ${object.label} rests on another object.`, 'Use move2by instead.');

  const strip = (from: number, to: number, across: number): Box => ({
    ...along((from + to) / 2),
    height: way.x ? to - from : across,
    width: way.x ? across : to - from,
  });
  const swept = [strip(start - FINGER_M, end, 2 * FINGER_M), strip(-depth / 2, metres + depth / 2, breadth)];
  const others = plan.surroundings.objects.filter((each) => each !== object);
  const hit = others.find((each) => swept.some((box) => overlaps(box, footprint(each), 0.002)));
  if (hit)
    throw refusal(
      'PATH_BLOCKED',
      `Pushing the ${object.label} ${direction} would meet the ${hit.label} at ${describePoint(hit)}.`,
      'Push it less far, move the other object first, or use move2by.',
    );

  const pushed = { ...object, ...along(metres), workspace: id };
  const heading = nearestHeading(object, way.x ? Math.PI / 2 : 0);
  const at = (by: number): Pose => pointingDown(along(by), tableHeight(situation, object) + PUSH_HEIGHT_M, heading);
  plan.travel(`Move behind the ${object.label}`, above(plan, at(start)));
  plan.grip('Close the gripper', true);
  plan.touch('Lower to the table', at(start));
  plan.touch(`Push the ${object.label} ${direction}`, at(end), {
    done: () => scene.move(object, pushed),
    failed: () => scene.doubt(),
  });
  plan.touch('Back off', at(end - PUSH_RUN_UP_M));
  plan.touch('Rise', above(plan, at(end - PUSH_RUN_UP_M)));
  return pushed;
}

/** A finger comes down on each side of the object. */
function checkFingerRoom({ situation, surroundings }: Plan, object: TableObject, heading: number): void {
  if (!situation.tool?.widestM) return;
  const reach = footprint({ ...object, yaw: object.yaw - heading }).width / 2 + FINGER_M / 2;
  const fingers = [reach, -reach].map((y) => {
    const offset = turned({ x: 0, y }, heading);
    return squareAt({ x: object.x + object.grip.x + offset.x, y: object.y + object.grip.y + offset.y }, FINGER_M);
  });
  // What it lies on, or in, is not in the way.
  const beside = surroundings.objects.filter((each) => !covers(footprint(each), object));
  const hit = beside.find((each) => fingers.some((finger) => overlaps(finger, footprint(each))));
  if (!hit) return;
  throw refusal(
    'NO_ROOM',
    `A finger would not fit between the ${object.label} and the ${hit.label}.`,
    'Leave at least 0.01 m between them. push_object can part them.',
  );
}

function above({ safeHeight }: Plan, pose: Pose): Pose {
  return { ...pose, z: Math.max(safeHeight, pose.z + APPROACH_M) };
}

/** A gripper is the same after half a turn, so the wrist takes the lesser. */
function nearestHeading({ x, y }: Point, heading: number): number {
  return fold(heading, Math.PI, Math.atan2(y, x));
}
