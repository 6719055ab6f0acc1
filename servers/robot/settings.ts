import { z } from 'zod';
import type { Settings } from '../kit/device-kind.ts';
import { describeIssues } from '../kit/failure.ts';
import { VARIANTS } from './arms/widowx/kinematics.ts';
import { refusal } from './failures.ts';

export const NIRYO_PORT = 40_001;
export const ROSBRIDGE_PORT = 9090;

const IN_METRES = 'must be in metres, from -1 to 1';
const metres = (title: string, description: string): z.ZodNumber =>
  z.number().min(-1, IN_METRES).max(1, IN_METRES).meta({ title, description });

const CORNERS = {
  upperLeftX: metres('Far edge, X (m)', 'The upper left corner: how far in front of the base, such as 0.34.'),
  upperLeftY: metres('Left edge, Y (m)', "The upper left corner: how far to the arm's left, such as 0.1."),
  lowerRightX: metres('Near edge, X (m)', 'The lower right corner: how far in front of the base, such as 0.16.'),
  lowerRightY: metres('Right edge, Y (m)', "The lower right corner. To the arm's right is negative, such as -0.1."),
};

const tableZ = z
  .number()
  .min(-0.15)
  .max(0.3)
  .default(0)
  .meta({ title: 'Table height, Z (m)', description: 'Above the surface that the arm stands on. Usually 0.' });

const SHORTEST_SIDE_M = 0.03;

function checkCorners(corners: Partial<Record<keyof typeof CORNERS, number>>, context: z.RefinementCtx): void {
  for (const [larger, smaller, message] of [
    ['upperLeftX', 'lowerRightX', 'must be at least 0.03 more than the near edge'],
    ['upperLeftY', 'lowerRightY', 'must be at least 0.03 more than the right edge'],
  ] as const) {
    const side = (corners[larger] ?? Number.NaN) - (corners[smaller] ?? Number.NaN);
    if (side < SHORTEST_SIDE_M) context.addIssue({ code: 'custom', path: [larger], message });
  }
}

export const Corners = z.object({ ...CORNERS, tableZ }).superRefine(checkCorners);

const Pixel = z.tuple([z.number().min(0), z.number().min(0)]);

function longestStep(usual: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .positive()
    .max(1.5)
    .default(usual)
    .meta({ title: 'Longest step (m)', description: 'How far one move to a pose may carry the tool.' });
}

const Shared = z.object({
  speedPercent: z
    .int()
    .min(5)
    .max(100)
    .default(30)
    .meta({ title: 'Speed cap (%)', description: "Of the arm's top speed. No move is faster." }),
  maxJointStepRad: z
    .number()
    .positive()
    .max(6.3)
    .default(0.7)
    .meta({ title: 'Largest joint step (rad)', description: 'How far one free move may turn a joint.' }),
  maxStepM: longestStep(0.15),
  objectHeightM: z
    .number()
    .min(0.02)
    .max(0.15)
    .default(0.05)
    .meta({ title: 'Tallest object (m)', description: 'A camera gives no heights. The arm travels above this.' }),
  ...z.object(CORNERS).partial().shape,
  tableZ,
  observationPose: z
    .string()
    .trim()
    .regex(/^(-?\d(\.\d+)?[,\s]+){5}-?\d(\.\d+)?$/, 'must be six numbers, such as 0.18, 0, 0.26, 0, 1.56, 0')
    .optional()
    .meta({
      title: 'Observation pose',
      description:
        'x, y, z (m), roll, pitch, yaw (rad), if the usual pose gives a poor view. Mark the corners again after a change.',
    }),
  /** For each workspace, its corners in a camera frame: upper left, upper right, lower right, lower left. */
  cameraCorners: z
    .record(z.string(), z.tuple([Pixel, Pixel, Pixel, Pixel]))
    .optional()
    .meta({ hidden: true }),
  redisUrl: z
    .string()
    .trim()
    .refine((url) => /^rediss?:\/\/[^@/\s]+(\/\d*)?$/.test(url), 'must be like redis://host:6379, with no password')
    .optional()
    .meta({ title: 'Redis address', description: 'For an outside detector, such as redis://localhost:6379.' }),
  redisPassword: z.string().optional().meta({ title: 'Redis password', secret: true }),
  detectorSeconds: z
    .number()
    .min(0.1)
    .max(30)
    .default(3)
    .meta({ title: 'Wait for the detector (s)', description: 'How long it may take to answer a frame.' }),
});

export const NiryoSettings = z.object({
  rosbridgePort: z
    .int()
    .min(1)
    .max(65_535)
    .default(ROSBRIDGE_PORT)
    .meta({ title: 'rosbridge port', description: 'A move under way is stopped through this port.' }),
});

export const NiryoPreferences = Shared.superRefine(checkCorners);

const rosName = z
  .string()
  .trim()
  .regex(/^[\w/]*$/, 'must be letters, digits, _ and /');

export const WidowXSettings = z.object({
  namespace: rosName.optional().meta({
    identifies: true,
    title: 'Robot name',
    description: 'Its ROS namespace, such as wx250s. Needed only if Patchbay cannot find it, or finds several.',
  }),
  model: z.enum(VARIANTS).optional().meta({
    title: 'Model',
    description: 'Needed only if the driver reports no joint limits to tell the model by.',
  }),
});

export const WidowXPreferences = Shared.extend({
  maxStepM: longestStep(0.2),
  cameraTopic: rosName.optional().meta({
    title: 'Camera topic',
    description: 'A topic of JPEG images (sensor_msgs/CompressedImage) that show the workspace.',
  }),
}).superRefine(checkCorners);

export type Preferences = z.output<typeof NiryoPreferences>;

export function parseSettings<Schema extends z.ZodObject>(schema: Schema, settings: Settings): z.output<Schema> {
  const parsed = schema.safeParse(settings);
  if (parsed.success) return parsed.data;
  throw refusal(
    'INVALID_SETTINGS',
    `The arm's settings cannot be used: ${describeIssues(parsed.error)}.`,
    'Correct them on its page, or with "patchbay device NAME --set".',
  );
}
