import { z } from 'zod';
import { defineDeviceTool } from '../../kit/device-tools.ts';
import { Failure } from '../../kit/failure.ts';
import type { Fleet } from '../../kit/fleet.ts';
import type { CallContext } from '../../kit/results.ts';
import { StepList } from '../../kit/steps.ts';
import { defineTool } from '../../kit/tool.ts';
import { mishap, refusal } from '../failures.ts';
import { rounded } from '../geometry/space.ts';
import type { Robot } from '../robot/robot.ts';
import { type Context, describeHolding, describeJoints, Holding, JointStates, Position, Tip } from './schemas.ts';

const stop = defineTool({
  name: 'stop',
  title: 'Stop',
  description:
    'Halt an arm at once, and end the call that moves it. It keeps hold of what it holds. ' +
    'Use it whenever something looks wrong. It works over the network, and is no emergency stop.',
  input: {
    device_name: z.string().nullish().describe('A name from list_devices. Without a known one, every arm stops.'),
  },
  output: z.object({ stopped: z.array(z.object({ device: z.string(), was_moving: z.boolean(), holding: Holding })) }),
  annotations: { idempotentHint: true },
  async run({ device_name: name }, { fleet }: { fleet: Fleet<Robot> } & CallContext) {
    const named = fleet.devices.filter(({ config }) => config.name.toLowerCase() === name?.trim().toLowerCase());
    const robots = named.length > 0 ? named : fleet.devices;
    const failures: Failure[] = [];
    const halt = async (robot: Robot) => {
      const device = robot.config.name;
      try {
        return [{ device, was_moving: await robot.halt(), holding: describeHolding(robot.scene) }];
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        failures.push(
          refusal(error.code, robots.length > 1 ? `${device}: ${error.reason}` : error.reason, error.nextStep),
        );
        return [];
      }
    };
    const stopped = (await Promise.all(robots.map(halt))).flat();
    const [first] = failures;
    if (!first) return { stopped };
    const outcomes = [
      ...failures.map(({ reason }) => reason),
      ...stopped.map(({ device }) => `${device} has stopped.`),
    ];
    throw refusal(first.code, outcomes.join(' '), first.nextStep);
  },
});

const getJointStates = defineDeviceTool({
  name: 'get_joint_states',
  title: 'Read the joints',
  description: "Read the angle of each joint, and where the tool's tip is. Use it before any free motion.",
  input: {},
  output: z.object({ joints: JointStates, tip: Tip, moving: z.boolean(), holding: Holding }),
  annotations: { readOnlyHint: true },
  async run(_args, { device }: Context) {
    const situation = await device.observe();
    const [joints, tip] = [describeJoints(situation), rounded(situation.reading.tip)];
    return { joints, tip, moving: device.isMoving, holding: describeHolding(device.scene) };
  },
});

const getSystemStatus = defineDeviceTool({
  name: 'get_system_status',
  title: 'Get status',
  description: "Read an arm's model, tool, calibration, faults, workspaces, limits and ways of seeing. Use it first.",
  input: {},
  output: z.object({
    model: z.string(),
    tool: z.string().nullable(),
    calibrated: z.boolean().nullable().describe('Null for an arm that needs no calibration.'),
    fault: z.string().nullable().describe('Why the arm will not move.'),
    moving: z.boolean(),
    can_interrupt: z.boolean().describe('False if stop cannot halt a move under way.'),
    holding: Holding,
    tip: Tip,
    workspaces: z.array(
      z.object({
        id: z.string(),
        corners: z.array(Position).describe('In metres, clockwise from the upper left.'),
        table_z_m: z.number(),
        has_detector: z.boolean().describe('If false, objects are known only through report_objects.'),
        frames_are_straightened: z.boolean(),
      }),
    ),
    limits: z.object({ speed_percent: z.number(), joint_step_rad: z.number(), step_m: z.number() }),
  }),
  annotations: { readOnlyHint: true },
  async run(_args, { device }: Context) {
    const { model, tool, calibrated, fault, canInterrupt, reading, workspaces, preferences } = await device.observe();
    return {
      model: model.title,
      tool: tool?.name ?? null,
      calibrated,
      fault: fault?.message ?? null,
      moving: device.isMoving,
      can_interrupt: canInterrupt,
      holding: describeHolding(device.scene),
      tip: rounded(reading.tip),
      workspaces: workspaces.map((workspace) => ({
        id: workspace.id,
        corners: workspace.corners.map(rounded),
        table_z_m: workspace.z,
        has_detector: device.eyes.canDetect(workspace),
        frames_are_straightened: device.eyes.hasCorners(workspace),
      })),
      limits: {
        speed_percent: preferences.speedPercent,
        joint_step_rad: preferences.maxJointStepRad,
        step_m: preferences.maxStepM,
      },
    };
  },
});

const calibrate = defineDeviceTool({
  name: 'calibrate',
  title: 'Calibrate',
  description:
    'Calibrate a Niryo that needs it. The arm swings to its end stops, unchecked, and stop cannot interrupt it. ' +
    'Use it only when the user has cleared the space around the arm.',
  input: {},
  output: z.object({ note: z.string(), steps: StepList }),
  annotations: { destructiveHint: true, idempotentHint: true },
  neverRemembered: true,
  run: (_args, context: Context) =>
    context.device.use(context, async ({ situation: { calibrated }, beginMoving }) => {
      const { device, steps } = context;
      if (calibrated !== false)
        return {
          note: calibrated ? 'It was calibrated already.' : 'This arm needs no calibration.',
          steps: steps.done,
        };
      beginMoving();
      await steps.run('Calibrate', async () => {
        await device.arm.calibrate?.();
        if ((await device.refresh()).calibrated) return;
        throw mishap('NOT_CALIBRATED', 'The arm still needs calibration.', 'Have the user check it in Niryo Studio.');
      });
      return { note: 'It is calibrated.', steps: steps.done };
    }),
});

const clearCollision = defineDeviceTool({
  name: 'clear_collision_detected',
  title: 'Clear a collision',
  description:
    "Let a Niryo move again after a collision, or restart a WidowX's overloaded gripper. " +
    'Use it only after the user has checked the arm.',
  input: {},
  output: z.object({ note: z.string() }),
  annotations: { idempotentHint: true },
  neverRemembered: true,
  run: (_args, context: Context) =>
    context.device.use(context, async () => {
      const note = await context.device.arm.clearFault();
      await context.device.refresh();
      return { note };
    }),
});

export const upkeep = [stop, getJointStates, getSystemStatus, calibrate, clearCollision];
