import { z } from 'zod';
import { quoted, refusal } from '../../failures.ts';
import type { ArmModel } from '../model.ts';
import type { Rosbridge } from '../rosbridge.ts';
import { VARIANTS, type Variant, widowx } from './kinematics.ts';

/** By which our simulator gives itself away. */
export const SIMULATOR_TOPIC = '/patchbay_simulator';
const COMMANDS = '/commands/joint_group';
/** The vendor's names for its arms, all of which share this interface. */
const MODEL_NAME = /(?:px|rx|wx|vx)\d{3}s?/;

const numbers = z.array(z.number()).default([]);
const Info = z.object({
  mode: z.string(),
  profile_type: z.string(),
  joint_names: z.array(z.string()),
  joint_lower_limits: numbers,
  joint_upper_limits: numbers,
});

export type Info = z.output<typeof Info>;

export function readInfo(bridge: Rosbridge, namespace: string, part: 'arm' | 'gripper'): Promise<Info> {
  const args = { cmd_type: part === 'arm' ? 'group' : 'single', name: part };
  return bridge.call(`/${namespace}/get_robot_info`, args, Info);
}

export function namespacesIn(topics: Map<string, string>): string[] {
  return [...topics.keys()]
    .filter((topic) => topic.endsWith(COMMANDS))
    .map((topic) => topic.slice(1, -COMMANDS.length));
}

export function findNamespace(topics: Map<string, string>): string {
  const found = namespacesIn(topics);
  const [only, second] = found;
  if (only !== undefined && second === undefined) return only;
  if (second !== undefined)
    throw refusal(
      'SEVERAL_ARMS',
      `That rosbridge has several arms: ${quoted(found)}.`,
      'Set namespace to one of them.',
    );
  if ([...topics.keys()].some((topic) => topic.startsWith('/niryo_robot')))
    throw refusal('UNSUPPORTED_MODEL', 'That rosbridge belongs to a Niryo.', 'Pair it as a Niryo.');
  throw refusal(
    'NO_ARM_FOUND',
    'rosbridge answers, and lists no Interbotix arm.',
    "Start the arm's driver. If it is running and rosapi is not, set namespace to the robot's name, such as wx250s.",
  );
}

/** A namespace can be any name, so the joints and their limits decide. Without limits, only the owner's word does. */
export function modelOf(info: Info, namespace: string, stated: Variant | undefined): ArmModel {
  const { joint_names: names, joint_lower_limits: lower, joint_upper_limits: upper } = info;
  const variant = VARIANTS.find((each) => String(widowx(each).joints.map(({ name }) => name)) === String(names));
  const model = variant && widowx(variant);
  const isNear = (given: number | undefined, known: number): boolean => Math.abs((given ?? known) - known) < 0.01;
  const fits = model?.joints.every(({ min, max }, index) => isNear(lower[index], min) && isNear(upper[index], max));
  const [named = variant] = MODEL_NAME.exec(namespace) ?? [];
  const isNamedOther = !VARIANTS.some((each) => each === named);
  if (!model || !fits || (isNamedOther && !stated))
    throw refusal(
      'UNSUPPORTED_MODEL',
      `The arm "${namespace}", with the joints ${names.join(', ')}, is not a WidowX 250 or 250s by its name, joints or limits. ` +
        'Patchbay does not guess the lengths of another model.',
      'Pair a Ned2, a WidowX 250 or a WidowX 250s.',
    );
  if (stated && stated !== variant)
    throw refusal(
      'WRONG_MODEL',
      `The driver runs a ${model.title} with ${names.length} joints, and the model was given as ${stated}.`,
      'Start the driver for the model that you have. With the wrong one, gripper commands turn the wrist.',
    );
  if (!stated && lower.length < names.length)
    throw refusal(
      'UNKNOWN_MODEL',
      `The driver of "${namespace}" reports no joint limits, so its model cannot be told from others.`,
      `If its label says ${model.title}, set model to ${variant}.`,
    );
  return model;
}
