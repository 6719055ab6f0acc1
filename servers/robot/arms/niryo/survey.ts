import { z } from 'zod';
import type { Failure } from '../../../kit/failure.ts';
import { refusal } from '../../failures.ts';
import { headingOf, type Pose } from '../../geometry/space.ts';
import { niryoTitle } from '../../pairing/announcements.ts';
import { taughtWorkspace, type Workspace } from '../../table/workspace.ts';
import type { OwnDetector, Survey } from '../arm.ts';
import { Flag } from './codec.ts';
import { ned2 } from './kinematics.ts';
import type { Link } from './link.ts';
import { collisionLatched, Detection, Hardware, isUnknownCommand, TargetPose, valuesOf } from './replies.ts';

const WIDEST_GRIP_M = 0.05;

/** How far each tool reaches past the flange. */
const TOOL_LENGTHS_M: Record<string, number> = {
  NONE: 0,
  GRIPPER_1: 0.085,
  GRIPPER_2: 0.11,
  GRIPPER_3: 0.114,
  ELECTROMAGNET_1: 0.027,
  VACUUM_PUMP_1: 0.045,
  VACUUM_PUMP_2: 0.035,
};

export async function readHardware(link: Link): Promise<z.output<typeof Hardware>> {
  return valuesOf(await link.send('GET_HARDWARE_STATUS'), Hardware);
}

export function checkModel(model: string): void {
  if (model === 'ned2') return;
  throw refusal(
    'UNSUPPORTED_MODEL',
    `This arm is a ${niryoTitle(model)}. Patchbay knows the limits of the Ned2 alone, and does not guess those of another.`,
    'Pair a Ned2, a WidowX 250 or a WidowX 250s.',
  );
}

export async function readTool(link: Link): Promise<string> {
  return valuesOf(await link.send('GET_CURRENT_TOOL_ID'), z.tuple([z.string()]))[0];
}

/** Undefined before firmware 5.5, which cannot tell. */
export async function readCollision(link: Link): Promise<boolean | undefined> {
  const reply = await link.send('GET_COLLISION_DETECTED');
  return isUnknownCommand(reply) ? undefined : valuesOf(reply, z.tuple([Flag]))[0];
}

export async function surveyNiryo(link: Link, tool: string): Promise<Omit<Survey, 'canInterrupt'>> {
  const hardware = await readHardware(link);
  checkModel(hardware.model);
  const [names] = valuesOf(await link.send('GET_WORKSPACE_LIST'), z.tuple([z.array(z.string())]));
  const workspaces = await Promise.all(names.map((name) => readWorkspace(link, name)));
  return {
    model: ned2(TOOL_LENGTHS_M[tool] ?? 0),
    tool: tool === 'NONE' ? null : { name: tool, widestM: tool.startsWith('GRIPPER') ? WIDEST_GRIP_M : null },
    workspaces: workspaces.filter((workspace) => workspace !== undefined),
    calibrated: hardware.calibrated,
    fault: faultOf(hardware, tool) ?? ((await readCollision(link)) ? collisionLatched() : undefined),
    isSimulated: hardware.simulatedRosbridgePort !== undefined,
  };
}

function faultOf({ motorsUp, error }: z.output<typeof Hardware>, tool: string): Failure | undefined {
  if (!motorsUp)
    return refusal(
      'HARDWARE_FAULT',
      `The arm cannot reach its motors${error && `: ${error}`}.`,
      'Release its emergency stop, and check it in Niryo Studio.',
    );
  if (Object.hasOwn(TOOL_LENGTHS_M, tool)) return undefined;
  return refusal(
    'UNSUPPORTED_TOOL',
    `The length of the tool ${tool} is not known, so no move can be checked.`,
    'Fit gripper 1, 2 or 3, a vacuum pump or the electromagnet.',
  );
}

/** No command gives the corners, so each is asked for as a target. One that the arm cannot compute is left out. */
async function readWorkspace(link: Link, name: string): Promise<Workspace | undefined> {
  const replies = await Promise.all(
    [0, 1].flatMap((u) => [0, 1].map((v) => link.send('GET_TARGET_POSE_FROM_REL', [name, 0, u, v, 0]))),
  );
  if (!replies.every(({ ok }) => ok)) return undefined;
  return taughtWorkspace(
    name,
    replies.map((reply) => valuesOf(reply, TargetPose)),
  );
}

const KINDS = ['RED', 'GREEN', 'BLUE'].flatMap((colour) =>
  ['SQUARE', 'CIRCLE'].map((shape) => ({ colour, shape, label: `${colour} ${shape}`.toLowerCase() })),
);

/** Each query finds one object at most, so all six are asked. */
export function niryoDetector(link: () => Link): OwnDetector {
  return {
    source: 'arm',
    labels: KINDS.map(({ label }) => label),
    covers: ({ isTaught }) => isTaught,
    note: (count) =>
      count > 0
        ? 'The arm itself finds one square and one circle each in red, green and blue, and takes them to be 0.03 m wide. For any other object, use capture_frame and report_objects.'
        : 'The arm found no red, green or blue square or circle. It says the same when it cannot see the markers.',
    async detect({ id }) {
      const found: Awaited<ReturnType<OwnDetector['detect']>> = [];
      for (const { colour, shape, label } of KINDS) {
        const [isThere, u, v, turn] = valuesOf(await link().send('DETECT_OBJECT', [id, shape, colour]), Detection);
        if (!isThere) continue;
        const pose: Pose = valuesOf(await link().send('GET_TARGET_POSE_FROM_REL', [id, 0, u, v, turn]), TargetPose);
        found.push({ label, x: pose.x, y: pose.y, yaw: shape === 'CIRCLE' ? 0 : headingOf(pose) });
      }
      return found;
    },
  };
}
