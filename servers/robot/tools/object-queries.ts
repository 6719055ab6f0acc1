import { z } from 'zod';
import { defineDeviceTool } from '../../kit/device-tools.ts';
import { StepList } from '../../kit/steps.ts';
import { refusal } from '../failures.ts';
import { distance, type Point } from '../geometry/plane.ts';
import { rounded } from '../geometry/space.ts';
import { workspaceNamed } from '../motion/situation.ts';
import { look } from '../robot/looking.ts';
import { largestFreeSpace } from '../table/free-space.ts';
import { areaOf, byNearness, CLOSE_M, footprint, restsOn, type TableObject } from '../table/objects.ts';
import { LOCATIONS, type Location, SIDES } from '../table/placement.ts';
import type { Workspace } from '../table/workspace.ts';
import {
  type Context,
  coordinate,
  describeObjects,
  location as locationFrom,
  Notes,
  Objects,
  Position,
} from './schemas.ts';

const Seen = z.object({ workspace_id: z.string(), notes: Notes, steps: StepList });
const Found = z.object({ objects: Objects, ...Seen.shape });

const manners = { annotations: { idempotentHint: true }, neverRemembered: true } as const;
const MAY_MOVE = 'The arm first moves to its observation pose, if a detector needs the view.';
const label = z
  .string()
  .max(80)
  .nullish()
  .describe('Keep only objects whose label contains this.')
  .transform((text) => text?.trim().toLowerCase() ?? '');

function survey<Result>(
  context: Context,
  read: (objects: TableObject[], workspace: Workspace) => Result,
): Promise<Result & z.input<typeof Seen>> {
  const { device: robot, steps } = context;
  return robot.use(context, async (turn) => {
    const workspace = workspaceNamed(turn.situation, robot.eyes.workspace);
    const notes = await look(robot, turn, workspace);
    return {
      ...read(robot.scene.objectsIn(workspace.id), workspace),
      workspace_id: workspace.id,
      notes,
      steps: steps.done,
    };
  });
}

function find(context: Context, choose: (objects: TableObject[]) => TableObject[]): Promise<z.input<typeof Found>> {
  return survey(context, (objects) => ({ objects: describeObjects(choose(objects)) }));
}

function isAt(object: TableObject, location: Location, point: Point, all: TableObject[]): boolean {
  const side = SIDES[location];
  // Coordinates are given out rounded, and an object is not beside itself.
  if (side) return (object.x - point.x) * side.x + (object.y - point.y) * side.y > 0.0001;
  const isClose = distance(object, point) <= CLOSE_M;
  return location === 'close to' ? isClose : isClose && all.some((lower) => restsOn(object, lower));
}

function bySize(objects: TableObject[], ascending: boolean): TableObject[] {
  return objects.toSorted((one, other) => (areaOf(one) - areaOf(other)) * (ascending ? 1 : -1));
}

const getDetectedObjects = defineDeviceTool({
  ...manners,
  name: 'get_detected_objects',
  title: 'List the objects',
  description: `List the objects on the table, with their labels, positions and sizes. Use it before moving any. ${MAY_MOVE}`,
  input: {
    location: locationFrom(LOCATIONS, 'Keep only objects that lie this way from the coordinate.'),
    coordinate: coordinate('The point that location refers to').nullish(),
    label,
  },
  output: Found,
  run({ location, coordinate: point, label: part }, context: Context) {
    if (location && !point)
      throw refusal('INVALID_ARGUMENTS', 'A location needs a coordinate. Nothing was done.', 'Give both, or neither.');
    return find(context, (all) =>
      all.filter((each) => each.label.includes(part) && (!location || !point || isAt(each, location, point, all))),
    );
  },
});

const getDetectedObject = defineDeviceTool({
  ...manners,
  name: 'get_detected_object',
  title: 'Find the object at a point',
  description: `Find the object nearest to a point, within ${CLOSE_M} m. "objects" has that one, or none. ${MAY_MOVE}`,
  input: { coordinate: coordinate('The point'), label },
  output: Found,
  run: ({ coordinate: point, label: part }, context: Context) =>
    find(context, (all) =>
      byNearness(all, point)
        .filter((each) => each.label.includes(part) && distance(each, point) <= CLOSE_M)
        .slice(0, 1),
    ),
});

const getSorted = defineDeviceTool({
  ...manners,
  name: 'get_detected_objects_sorted',
  title: 'List the objects by size',
  description: `List the objects on the table in the order of their area. ${MAY_MOVE}`,
  input: { ascending: z.boolean().default(true).describe('False puts the largest first.') },
  output: Found,
  run: ({ ascending }, context: Context) => find(context, (all) => bySize(all, ascending)),
});

const extremes = (['largest', 'smallest'] as const).map((which) =>
  defineDeviceTool({
    ...manners,
    name: `get_${which}_detected_object`,
    title: `Find the ${which} object`,
    description: `Find the object with the ${which} area. "objects" has that one, or none. ${MAY_MOVE}`,
    input: {},
    output: Found,
    run: (_args, context: Context) => find(context, (all) => bySize(all, which === 'smallest').slice(0, 1)),
  }),
);

const getFreeSpace = defineDeviceTool({
  ...manners,
  name: 'get_largest_free_space_with_center',
  title: 'Find free space',
  description: `Find the largest empty rectangle on the table. Use its centre as a place to put something. ${MAY_MOVE}`,
  input: {},
  output: z.object({
    center: Position.nullable().describe('In metres. Null if the table is full.'),
    area_m2: z.number(),
    width_m: z.number().describe('Along y.'),
    height_m: z.number().describe('Along x.'),
    ...Seen.shape,
  }),
  run: (_args, context: Context) =>
    survey(context, (objects, workspace) => {
      const { centre, areaM2 = 0, widthM = 0, heightM = 0 } = largestFreeSpace(workspace, objects.map(footprint)) ?? {};
      const area_m2 = Number(areaM2.toFixed(6));
      return { center: centre ? rounded(centre) : null, area_m2, ...rounded({ width_m: widthM, height_m: heightM }) };
    }),
});

export const objectQueries = [getDetectedObjects, getDetectedObject, getSorted, ...extremes, getFreeSpace];
