import { z } from 'zod';
import { defineDeviceTool } from '../../kit/device-tools.ts';
import { StepList } from '../../kit/steps.ts';
import { refusal } from '../failures.ts';
import type { Point } from '../geometry/plane.ts';
import { rounded } from '../geometry/space.ts';
import { checkHasTool, checkReady } from '../motion/guardrails.ts';
import { Plan } from '../motion/plan.ts';
import { type Situation, workspaceAt } from '../motion/situation.ts';
import { checkEmptyHanded, planPick, planPlace, planPush, USUAL_Z_OFFSET_M } from '../motion/tasks.ts';
import { checkFindable, lookIfNeeded } from '../robot/looking.ts';
import { selectObject, type TableObject } from '../table/objects.ts';
import { DIRECTIONS, type Direction, LOCATIONS } from '../table/placement.ts';
import { contains } from '../table/workspace.ts';
import {
  type Context,
  coordinate,
  describeHolding,
  describeObjects,
  Holding,
  label,
  location,
  Objects,
  Tip,
} from './schemas.ts';

const Outcome = z.object({
  steps: StepList,
  objects: Objects.describe('The object that was put down or pushed, where it should now lie.'),
  holding: Holding,
  tip: Tip,
});

const manners = {
  output: Outcome,
  annotations: { destructiveHint: true },
  onlyOnce: true,
  neverRemembered: true,
} as const;

const object_name = label.describe('The exact label of the object, from get_detected_objects.');
const pick_coordinate = coordinate('Where the object is, within 0.05 m');
const place_coordinate = coordinate('Where to put it or, with location, where the other object is');
const PLACED = 'Where to put it, relative to the object at place_coordinate. "above" is farther from the base.';
const direction = z
  .enum(Object.keys(DIRECTIONS) as Direction[])
  .describe('Along the table: up is away from the base (+x), and left is +y.');
const z_offset = z
  .number()
  .min(0, 'must not be below the table')
  .max(0.05, 'must be in metres, at most 0.05')
  .default(USUAL_Z_OFFSET_M)
  .describe('How high to grip, in metres above what the object rests on.');

interface Task {
  /** The object that an empty gripper is to move. */
  object?: { label: string; at: Point };
  target?: Point;
  /** Refuses what no look at the table could make right. */
  check?(situation: Situation): void;
  plan(plan: Plan, select: () => TableObject): TableObject | undefined;
}

/** Refuses what it can before any motion, looks at a table that it does not know, and then plans all before it acts. */
function run(context: Context, { object, target, check, plan: makePlan }: Task): Promise<z.input<typeof Outcome>> {
  const { device: robot, steps } = context;
  const { scene } = robot;
  return robot.use(context, async (turn) => {
    const { situation } = turn;
    checkReady(situation);
    checkHasTool(situation);
    check?.(situation);
    const source = object && workspaceAt(situation, object.at, 'The coordinate of the object');
    // A coordinate may be a little off. On a seen table no look comes first, so the plan can judge the true target.
    if (target && !(source && scene.isFresh(source.id))) workspaceAt(situation, target, 'The target');
    const destination = target && situation.workspaces.find((each) => contains(each, target));
    if (object && source) {
      checkEmptyHanded(situation);
      await checkFindable(robot, object.label, source);
    }
    for (const workspace of [destination, source]) if (workspace) await lookIfNeeded(robot, turn, workspace);
    const plan = new Plan(situation);
    const moved = makePlan(plan, () =>
      selectObject(scene.objects, object?.label ?? '', object?.at ?? situation.reading.tip),
    );
    await turn.perform(plan);
    const objects = describeObjects(moved ? [{ ...moved, seenAt: Date.now() }] : []);
    return { steps: steps.done, objects, holding: describeHolding(scene), tip: rounded(situation.reading.tip) };
  });
}

function shifted({ x, y }: Point, way: Direction, by: number): Point {
  return { x: x + DIRECTIONS[way].x * by, y: y + DIRECTIONS[way].y * by };
}

const pickPlaceObject = defineDeviceTool({
  ...manners,
  name: 'pick_place_object',
  title: 'Pick and place an object',
  description:
    'Pick up an object and put it down at a point, or next to, on or in another object. ' +
    'Prefer it to pick_object and place_object, since the whole move is checked before it begins.',
  input: {
    object_name,
    pick_coordinate,
    place_coordinate,
    location: location(
      LOCATIONS.filter((each) => each !== 'close to'),
      PLACED,
    ),
    z_offset,
  },
  run: (args, context: Context) =>
    run(context, {
      object: { label: args.object_name, at: args.pick_coordinate },
      target: args.place_coordinate,
      plan: (plan, select) =>
        planPlace(plan, planPick(plan, select(), args.z_offset), args.place_coordinate, args.location),
    }),
});

const pickObject = defineDeviceTool({
  ...manners,
  name: 'pick_object',
  title: 'Pick up an object',
  description: 'Pick up an object and hold it above the table. Put it down with place_object.',
  input: { object_name, pick_coordinate, z_offset },
  run: (args, context: Context) =>
    run(context, {
      object: { label: args.object_name, at: args.pick_coordinate },
      plan: (plan, select) => void planPick(plan, select(), args.z_offset),
    }),
});

const placeObject = defineDeviceTool({
  ...manners,
  name: 'place_object',
  title: 'Put down the held object',
  description: 'Put the object that the gripper holds down at a point, or next to, on or in another object.',
  input: { place_coordinate, location: location(LOCATIONS, `${PLACED} "close to" puts it at the coordinate itself.`) },
  run: (args, context: Context) =>
    run(context, {
      target: args.place_coordinate,
      check: heldIn,
      plan: (plan) => planPlace(plan, heldIn(plan.situation), args.place_coordinate, args.location),
    }),
});

function heldIn({ scene }: Situation): NonNullable<Situation['scene']['held']> {
  if (scene.held) return scene.held;
  throw refusal('NOTHING_HELD', 'The gripper holds nothing.', 'Call pick_object first, or use pick_place_object.');
}

const pushObject = defineDeviceTool({
  ...manners,
  name: 'push_object',
  title: 'Push an object',
  description: 'Slide an object along the table with the closed gripper. Use it for one that is too wide to grip.',
  input: {
    object_name,
    push_coordinate: pick_coordinate,
    direction,
    distance: z
      .number()
      .min(1, 'must be in millimetres, at least 1')
      .max(1000, 'must be in millimetres, at most 1000')
      .describe('How far the object should move, in MILLIMETRES.'),
  },
  run: (args, context: Context) =>
    run(context, {
      object: { label: args.object_name, at: args.push_coordinate },
      target: shifted(args.push_coordinate, args.direction, args.distance / 1000),
      plan: (plan, select) => planPush(plan, select(), args.direction, args.distance / 1000),
    }),
});

const move2by = defineDeviceTool({
  ...manners,
  name: 'move2by',
  title: 'Move an object by a distance',
  description: 'Pick up an object and put it down a given distance away, in one direction.',
  input: {
    object_name,
    pick_coordinate,
    direction,
    distance: z.number().positive().max(1, 'must be in metres, at most 1').describe('How far, in METRES.'),
    z_offset,
  },
  run: (args, context: Context) =>
    run(context, {
      object: { label: args.object_name, at: args.pick_coordinate },
      target: shifted(args.pick_coordinate, args.direction, args.distance),
      plan(plan, select) {
        const held = planPick(plan, select(), args.z_offset);
        return planPlace(plan, held, shifted(held.object, args.direction, args.distance), undefined);
      },
    }),
});

export const objectMoves = [pickPlaceObject, pickObject, placeObject, pushObject, move2by];
