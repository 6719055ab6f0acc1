import { z } from 'zod';
import { defineDeviceTool } from '../../kit/device-tools.ts';
import { StepList } from '../../kit/steps.ts';
import { rounded } from '../geometry/space.ts';
import { isObserving } from '../motion/observation.ts';
import { workspaceNamed } from '../motion/situation.ts';
import { goToObserve } from '../robot/looking.ts';
import { pointAt } from '../table/workspace.ts';
import { MARK_CORNERS } from '../vision/eyes.ts';
import { PixelBox } from '../vision/outlines.ts';
import { type Context, describeObjects, label, Notes, Objects, Tip } from './schemas.ts';

const workspace_id = z
  .string()
  .max(200)
  .optional()
  .describe('From get_system_status. Leave it out for the one that was last looked at.');

const moveToObservationPose = defineDeviceTool({
  name: 'move2observation_pose',
  title: 'Move to the observation pose',
  description: 'Move the arm to where its camera sees a workspace. Object queries then refer to that workspace.',
  input: { workspace_id },
  output: z.object({ workspace_id: z.string(), steps: StepList, tip: Tip }),
  annotations: { idempotentHint: true },
  neverRemembered: true,
  run: (args, context: Context) =>
    context.device.use(context, async (turn) => {
      const workspace = workspaceNamed(turn.situation, args.workspace_id || context.device.eyes.workspace);
      await goToObserve(context.device, turn, workspace);
      return { workspace_id: workspace.id, steps: context.steps.done, tip: rounded(turn.situation.reading.tip) };
    }),
});

const POINTS = {
  'upper left corner': [0, 0],
  'upper right corner': [1, 0],
  'lower left corner': [0, 1],
  'lower right corner': [1, 1],
  'center point': [0.5, 0.5],
} as const;

const getWorkspaceCoordinate = defineDeviceTool({
  name: 'get_workspace_coordinate_from_point',
  title: 'Locate a corner or the centre',
  description: "Give the coordinate of a workspace's corner or centre. Upper is away from the arm's base.",
  input: {
    workspace_id,
    point: z.enum(Object.keys(POINTS) as (keyof typeof POINTS)[]).describe('Which corner, or the centre.'),
  },
  output: z.object({
    workspace_id: z.string(),
    position: z.object({ x: z.number(), y: z.number(), z: z.number() }).describe('In metres.'),
  }),
  annotations: { readOnlyHint: true },
  async run(args, { device }: Context) {
    const workspace = workspaceNamed(await device.observe(), args.workspace_id || device.eyes.workspace);
    const [u, v] = POINTS[args.point];
    return { workspace_id: workspace.id, position: rounded({ ...pointAt(workspace, u, v), z: workspace.z }) };
  },
});

const captureFrame = defineDeviceTool({
  name: 'capture_frame',
  title: 'Capture a camera frame',
  description:
    'Take a picture, without moving the arm. From the observation pose it is straightened to show just the workspace, ' +
    'with +x up and +y left. Give the boxes of the objects in such a frame to report_objects.',
  input: { raw: z.boolean().default(false).describe('True gives the frame as the camera took it.') },
  output: z.object({
    straightened: z.boolean(),
    workspace_id: z.string().nullable().describe('The workspace that the arm is in position to see.'),
    width_px: z.number(),
    height_px: z.number(),
    notes: Notes,
  }),
  annotations: { readOnlyHint: true },
  run: ({ raw }, context: Context) =>
    context.device.use(context, async ({ situation }) => {
      const { eyes } = context.device;
      const inView = situation.workspaces.filter((each) => isObserving(situation, each));
      const workspace = inView.find(({ id }) => id === eyes.workspace) ?? inView[0];
      const straight = !raw && workspace && eyes.hasCorners(workspace) && (await eyes.straightFrame(workspace));
      const { jpeg, width, height } = straight || (await eyes.rawFrame());
      context.attach({ type: 'image', mimeType: 'image/jpeg', data: jpeg.toString('base64') });
      const remedy = workspace ? MARK_CORNERS : 'Call move2observation_pose first.';
      return {
        straightened: Boolean(straight),
        workspace_id: workspace?.id ?? null,
        width_px: width,
        height_px: height,
        notes: straight ? straight.notes : raw ? [] : [`These pixels do not map to the table. ${remedy}`],
      };
    }),
});

const reportObjects = defineDeviceTool({
  name: 'report_objects',
  title: 'Report the objects in a frame',
  description:
    'Tell Patchbay what you see in the last straightened frame from capture_frame, and get each position in metres. ' +
    'Report every object, not only those to move: the arm avoids only what it knows of. It replaces your last report.',
  input: {
    objects: z
      .array(
        z.strictObject({
          label: label.describe('A short name, such as "pencil".'),
          box: PixelBox.describe('Tight round the object, in pixels from the top left of the frame.'),
        }),
      )
      .max(100)
      .describe('Every object in the frame.'),
  },
  output: z.object({ workspace_id: z.string(), objects: Objects }),
  annotations: { idempotentHint: true },
  run: ({ objects }, context: Context) =>
    context.device.use(context, () => {
      const { eyes, scene } = context.device;
      const { id } = eyes.report(objects);
      return { workspace_id: id, objects: describeObjects(scene.objectsIn(id)) };
    }),
});

const Labels = z.object({ labels: z.string().describe('Separated by commas.') });

const getLabels = defineDeviceTool({
  name: 'get_object_labels_as_string',
  title: 'List the labels',
  description: 'List the labels of the known objects, and those that the detectors look for.',
  input: {},
  output: Labels,
  annotations: { readOnlyHint: true },
  run: async (_args, { device }: Context) => ({ labels: (await device.eyes.labels()).join(', ') }),
});

const addLabel = defineDeviceTool({
  name: 'add_object_name2object_labels',
  title: 'Add a label',
  description:
    "Have the user's outside detector look for another kind of object. report_objects takes any label without this.",
  input: { object_name: label.describe('Such as "screwdriver".') },
  output: z.object({ ...Labels.shape, notes: Notes }),
  annotations: { idempotentHint: true },
  async run({ object_name }, { device: { eyes, preferences } }: Context) {
    await eyes.addLabel(object_name);
    const notes = preferences.redisUrl
      ? []
      : ['No outside detector is set. Use capture_frame and report_objects to find it.'];
    return { labels: (await eyes.labels()).join(', '), notes };
  },
});

export const seeing = [moveToObservationPose, getWorkspaceCoordinate, captureFrame, reportObjects, getLabels, addLabel];
