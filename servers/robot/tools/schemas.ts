import { z } from 'zod';
import type { DeviceContext } from '../../kit/device-tools.ts';
import type { Point } from '../geometry/plane.ts';
import { round, rounded } from '../geometry/space.ts';
import type { Situation } from '../motion/situation.ts';
import type { Robot } from '../robot/robot.ts';
import { areaOf, footprint, isSizeAssumed, isStale, type TableObject, tidyLabel } from '../table/objects.ts';
import { LOCATIONS, type Location } from '../table/placement.ts';
import type { Scene } from '../table/scene.ts';

export type Context = DeviceContext<Robot>;

const IN_METRES = 'must be in metres, from -1 to 1';
export const metres = z.number().min(-1, IN_METRES).max(1, IN_METRES);

export function coordinate(what: string): z.ZodType<Point, number[]> {
  return z
    .array(metres)
    .length(2, 'must be [x, y]')
    .describe(`${what}: [x, y] in metres. x points away from the arm's base, and y to its left.`)
    .transform(([x = 0, y = 0]) => ({ x, y }));
}

export const label = z.string().trim().min(1).max(80).transform(tidyLabel);

export function location(allowed: readonly Location[], description: string): z.ZodType<Location | undefined> {
  return z
    .enum([...allowed, 'none'])
    .nullish()
    .describe(description)
    .transform((given) => LOCATIONS.find((each) => each === given));
}

export const Position = z.object({ x: z.number(), y: z.number() });

export const Tip = z
  .object({ x: z.number(), y: z.number(), z: z.number(), roll: z.number(), pitch: z.number(), yaw: z.number() })
  .describe("The tool's tip, in metres and radians. A pitch of 1.5708 points straight down.");

export const JointStates = z.array(z.object({ name: z.string(), position_rad: z.number(), position_deg: z.number() }));

export const Holding = z
  .object({ label: z.string(), confirmed: z.boolean().describe('False where the gripper cannot feel an object.') })
  .nullable()
  .describe('What the gripper holds.');

export const Notes = z.array(z.string()).describe('What to know about this result.');

export const Objects = z.array(
  z.object({
    label: z.string(),
    position: Position.describe('Its centre, in metres.'),
    size: z.object({
      width_m: z.number().describe('Along y.'),
      height_m: z.number().describe('Along x. A camera gives no vertical size.'),
      area_cm2: z.number(),
      assumed: z.boolean().describe('True if it was not measured.'),
    }),
    orientation_rad: z.number(),
    elevation_m: z.number().describe('Above 0 where the arm put it on or in another object.'),
    workspace_id: z.string(),
    source: z.string().describe('Who saw it: the arm, a detector, the simulator, or whoever reported it.'),
    seen_seconds_ago: z.number(),
    stale: z.boolean(),
  }),
);

export function describeObjects(objects: readonly TableObject[]): z.input<typeof Objects> {
  return objects.map((object) => {
    const { x, y, width, height } = rounded(footprint(object));
    return {
      label: object.label,
      position: { x, y },
      size: { width_m: width, height_m: height, area_cm2: round(areaOf(object) * 1e4), assumed: isSizeAssumed(object) },
      orientation_rad: round(object.yaw),
      elevation_m: round(object.z),
      workspace_id: object.workspace,
      source: object.source,
      seen_seconds_ago: Math.round((Date.now() - object.seenAt) / 1000),
      stale: isStale(object.seenAt),
    };
  });
}

export function describeHolding({ held }: Scene): z.input<typeof Holding> {
  return held && { label: held.object.label, confirmed: held.isConfirmed };
}

export function describeJoints({ model, reading }: Pick<Situation, 'model' | 'reading'>): z.input<typeof JointStates> {
  return model.joints.map(({ name }, index) => {
    const angle = reading.joints[index] ?? 0;
    return { name, position_rad: round(angle), position_deg: Math.round((angle * 18_000) / Math.PI) / 100 + 0 };
  });
}
