import { z } from 'zod';
import { asText } from '../../../kit/as-text.ts';
import type { Failure } from '../../../kit/failure.ts';
import { mishap, refusal } from '../../failures.ts';
import { compose, frameOf, type Pose, poseOf } from '../../geometry/space.ts';
import { Flag, type Reply } from './codec.ts';

const n = z.number();
const rest = z.unknown();

export const FlatPose = z
  .tuple([n, n, n, n, n, n])
  .transform(([x, y, z, roll, pitch, yaw]): Pose => ({ x, y, z, roll, pitch, yaw }));

/** Firmware 5.5 answers with the tool along Z. Taken as it comes, such a pose would turn the tool horizontal. */
export const TargetPose = z.tuple([FlatPose]).transform(([pose]) => {
  if (Math.cos(pose.roll) * Math.cos(pose.pitch) > -0.7) return pose;
  const { position, rotation } = frameOf(pose);
  const alongX = compose(rotation, [
    [0, 0, 1],
    [0, -1, 0],
    [1, 0, 0],
  ]);
  return poseOf({ position, rotation: alongX });
});

/** From firmware 5.5 the list goes on past the arm's joints. */
export const Angles = z.tuple([n, n, n, n, n, n], rest).transform((all) => all.slice(0, 6) as number[]);

export const Hardware = z
  .tuple([rest, z.string(), Flag, z.string(), Flag, Flag, z.array(rest)], rest)
  .transform(([, model, motorsUp, error, needsCalibration, isCalibrating, motors]) => {
    const [, port] = motors.map((name) => /^Patchbay simulator (\d+)$/.exec(asText(name))).find(Boolean) ?? [];
    return {
      model,
      motorsUp,
      error: error.replace(/^'(.*)'$/s, '$1'),
      calibrated: !needsCalibration && !isCalibrating,
      /** Our simulator lists it among its motors. */
      simulatedRosbridgePort: port ? Number(port) : undefined,
    };
  });

export const Detection = z.tuple([Flag, n, n, n], rest);

export const Intrinsics = z
  .tuple([z.tuple([n.positive(), n, n, n, n.positive(), n], n), z.array(n)])
  .transform(([[fx, , cx, , fy, cy], distortion]) => ({ fx, fy, cx, cy, distortion }));

export function isUnknownCommand({ ok, message }: Reply): boolean {
  return !ok && message.includes('Unknown command');
}

export function wantsParameters({ ok, message }: Reply, count: number): boolean {
  return !ok && new RegExp(String.raw`\b${count}]? parameters? expected`).test(message);
}

export function valuesOf<Schema extends z.ZodType>(reply: Reply, schema: Schema): z.output<Schema> {
  if (!reply.ok) throw failureOf(reply);
  const parsed = schema.safeParse(reply.values);
  if (parsed.success) return parsed.data;
  throw refusal(
    'UNEXPECTED_REPLY',
    `The arm's answer to ${reply.command} has a shape that Patchbay does not know.`,
    'Report it, with the version of the firmware.',
  );
}

const AFTER_COLLISION =
  'Have the user check the arm and what it met. Then call clear_collision_detected. Firmware 5.0 to 5.3 needs a restart of the arm instead.';

export function failureOf({ command, message }: Reply): Failure {
  if (message.includes('collision or a motor not able to follow'))
    return mishap(
      'COLLISION',
      'The arm met something, or a motor could not follow. Its motors are released.',
      AFTER_COLLISION,
    );
  if (message.includes('clear_collision_detected')) return collisionLatched();
  const said = message.replace(/^An error occured.*? : /, '').replace(/\s+/g, ' ');
  return refusal('ARM_REFUSED', `The arm refused ${command || 'a command'}: ${said}`, 'Check the arm in Niryo Studio.');
}

export function collisionLatched(): Failure {
  return refusal('COLLISION', 'The arm has recorded a collision, and does not move.', AFTER_COLLISION);
}
