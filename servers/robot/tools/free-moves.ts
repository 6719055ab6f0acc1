import { z } from 'zod';
import { defineDeviceTool } from '../../kit/device-tools.ts';
import { StepList } from '../../kit/steps.ts';
import { POSE_NAMES } from '../arms/model.ts';
import { rounded } from '../geometry/space.ts';
import { planClose, planJoint, planNamedPose, planOpen, planPose } from '../motion/free-motion.ts';
import { observationPose } from '../motion/observation.ts';
import { Plan } from '../motion/plan.ts';
import { tableHeight, workspaceNamed } from '../motion/situation.ts';
import { type Context, describeHolding, describeJoints, Holding, JointStates, metres, Tip } from './schemas.ts';

const Outcome = z.object({
  executed: z.boolean().describe('False for a preview: nothing moved.'),
  plan: z.array(z.object({ name: z.string(), tip: Tip.optional() })),
  checks: z.array(z.string()).describe('What the plan has passed. One that fails is an error, in a preview too.'),
  speed_percent: z.number(),
  steps: StepList,
  joints: JointStates.describe('As read back from the arm. In a preview, where they would be.'),
  tip: Tip,
  holding: Holding,
});

const manners = {
  output: Outcome,
  annotations: { destructiveHint: true, idempotentHint: true },
  neverRemembered: true,
} as const;
const PREVIEWS = 'It only previews, giving the plan and its checks, unless execute is true.';

const execute = z.boolean().default(false).describe('True moves the arm. Preview first.');
const speed_percent = z
  .int()
  .min(5)
  .max(100)
  .optional()
  .describe("At most the user's speed cap, which is the default.");
const IN_RADIANS = 'must be in radians, from -6.3 to 6.3';
const angle = z.number().min(-6.3, IN_RADIANS).max(6.3, IN_RADIANS).optional();

function run(
  context: Context,
  args: { execute: boolean; speed_percent?: number },
  /** Gives the checks that are its own. */
  makePlan: (plan: Plan) => string[],
): Promise<z.input<typeof Outcome>> {
  const { device: robot, steps } = context;
  return robot.use(context, async (turn) => {
    const { situation } = turn;
    const plan = new Plan(situation, args.speed_percent);
    const own = makePlan(plan);
    const checks = [...commonChecks(plan), ...own];
    if (args.execute) await turn.perform(plan);
    else robot.preview(plan);
    const reading = args.execute ? situation.reading : plan.at;
    return {
      executed: args.execute,
      plan: plan.steps.map((step) => ({ name: step.name, ...('move' in step && { tip: rounded(step.move.to.tip) }) })),
      checks,
      speed_percent: plan.speedPercent,
      steps: steps.done,
      joints: describeJoints({ ...situation, reading }),
      tip: rounded(reading.tip),
      holding: describeHolding(robot.scene),
    };
  });
}

function commonChecks({ situation, steps }: Plan): string[] {
  const { calibrated, preferences, scene, workspaces } = situation;
  const ready = `The arm ${calibrated ? 'is calibrated, and ' : ''}reports no fault.`;
  if (!steps.some((step) => 'move' in step)) return [ready];
  const isSeen = workspaces.length > 0 && workspaces.every(({ id }) => scene.isFresh(id));
  return [
    ready,
    'The target is in reach, and every joint stays within its limits.',
    `The arm stays above the table, at z = ${tableHeight(situation).toFixed(3)} m, and clear of itself.`,
    `Within ${preferences.objectHeightM} m of the table, the tip stays inside the workspace.`,
    isSeen
      ? 'The path meets no known object.'
      : 'The table has not been seen lately, so near it the tip may only move straight up or down.',
    `The speed is within the cap of ${preferences.speedPercent}%.`,
  ];
}

function jointStepCheck({ situation }: Plan): string {
  return `No joint turns by more than ${situation.preferences.maxJointStepRad} rad.`;
}

const setJoint = defineDeviceTool({
  ...manners,
  name: 'set_joint',
  title: 'Turn a joint',
  description: `Turn one joint to an absolute angle, by a small step. ${PREVIEWS}`,
  input: {
    joint_name: z
      .string()
      .max(80)
      .describe('From get_joint_states: joint_1 to joint_6 on a Niryo, waist and so on on a WidowX.'),
    position: z.number().describe('The angle to turn to, not the amount to turn by.'),
    degrees: z.boolean().default(true).describe('False if position is in radians.'),
    execute,
    speed_percent,
  },
  run: (args, context: Context) =>
    run(context, args, (plan) => {
      planJoint(plan, args.joint_name, args.degrees ? (args.position / 180) * Math.PI : args.position);
      return [jointStepCheck(plan)];
    }),
});

const moveToPose = defineDeviceTool({
  ...manners,
  name: 'move_to_pose',
  title: 'Move to a pose',
  description: `Move the tool's tip a short way, to an absolute pose. What is left out stays as it is. ${PREVIEWS}`,
  input: {
    x: metres.optional().describe('Metres in front of the base.'),
    y: metres.optional().describe("Metres to the arm's left."),
    z: metres.optional().describe('Metres above the foot of the base.'),
    roll: angle.describe('Radians.'),
    pitch: angle.describe('Radians. 0 is level, and 1.5708 points straight down.'),
    yaw: angle.describe('Radians.'),
    execute,
    speed_percent,
  },
  run: ({ execute, speed_percent, ...pose }, context: Context) =>
    run(context, { execute, speed_percent }, (plan) => {
      planPose(plan, pose);
      return [jointStepCheck(plan), `The tip moves no more than ${plan.situation.preferences.maxStepM} m.`];
    }),
});

const moveToNamedPose = defineDeviceTool({
  ...manners,
  name: 'move_to_named_pose',
  title: 'Move to a named pose',
  description: `Raise the arm above the objects, and move it to a fixed pose from anywhere, in small steps. ${PREVIEWS}`,
  input: {
    name: z.enum([...POSE_NAMES, 'observation']).describe('"sleep" folds the arm. Its motors stay on.'),
    execute,
    speed_percent,
  },
  run: ({ name, ...args }, context: Context) =>
    run(context, args, (plan) => {
      const { situation } = plan;
      const target =
        name === 'observation'
          ? observationPose(situation, workspaceNamed(situation, context.device.eyes.workspace))
          : situation.model.poses[name];
      planNamedPose(plan, name, target);
      const { maxJointStepRad, maxStepM } = situation.preferences;
      return [`No step turns a joint by more than ${maxJointStepRad} rad, or moves the tip more than ${maxStepM} m.`];
    }),
});

const setGripper = defineDeviceTool({
  ...manners,
  name: 'set_gripper',
  title: 'Open or close the gripper',
  description: `Open or close the gripper where it is. To move objects, use pick_place_object instead. ${PREVIEWS}`,
  input: { state: z.enum(['open', 'closed']).describe('How the gripper should end up.'), execute },
  run: (args, context: Context) =>
    run(context, args, (plan) => {
      (args.state === 'open' ? planOpen : planClose)(plan);
      return [args.state === 'open' ? 'Nothing that is held would fall far.' : 'No known object is too wide for it.'];
    }),
});

export const freeMoves = [setJoint, moveToPose, moveToNamedPose, setGripper];
