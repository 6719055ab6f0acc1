import type { Move, Reading } from '../arms/arm.ts';
import { type Joints, tipOf, withinLimits } from '../arms/model.ts';
import { quoted, refusal } from '../failures.ts';
import { covers } from '../geometry/plane.ts';
import { fold, headingOf, type Pose, pointingDown } from '../geometry/space.ts';
import { ASSUMED_SHAPE, byNearness, footprint, type TableObject } from '../table/objects.ts';
import { STACKED_M } from '../table/placement.ts';
import { contains } from '../table/workspace.ts';
import { checkDistance, checkGrippable, checkJointStep, checkJoints } from './guardrails.ts';
import type { Plan } from './plan.ts';
import { type Situation, tableHeight } from './situation.ts';

const LONGEST_FALL_M = 0.03;

export function planJoint(plan: Plan, name: string, radians: number): void {
  const { situation } = plan;
  const { model, reading } = situation;
  const index = model.joints.findIndex((joint) => joint.name === name.trim().toLowerCase());
  if (index < 0) {
    const known = quoted(model.joints.map((joint) => joint.name));
    throw refusal('UNKNOWN_JOINT', `This arm has no joint ${JSON.stringify(name)}.`, `Use one of: ${known}.`);
  }
  // Another joint may have sagged just past its limit.
  const target = withinLimits(model.joints, reading.joints).with(index, radians);
  checkJoints(model, target);
  checkJointStep(situation, target);
  plan.move(`Turn ${model.joints[index]?.name}`, target);
}

/** What is left out of `given` stays as it is. */
export function planPose(plan: Plan, given: Partial<Pose>): void {
  const { situation } = plan;
  const { tip } = situation.reading;
  // Near straight down, an arm may report any roll with a yaw that cancels it, so neither can be kept alone.
  const isTurnedAtPole = tip.pitch > 1.52 && (given.roll ?? given.pitch ?? given.yaw) !== undefined;
  const now = isTurnedAtPole ? pointingDown(tip, tip.z, headingOf(tip)) : tip;
  const target = { ...now, ...given };
  if (!situation.model.choosesYaw && given.yaw === undefined && Math.abs(Math.cos(target.pitch)) > 0.004)
    target.yaw = Math.atan2(target.y, target.x) + (Math.cos(now.yaw - Math.atan2(now.y, now.x)) < 0 ? Math.PI : 0);
  for (const angle of ['roll', 'pitch', 'yaw'] as const) target[angle] = fold(target[angle], 2 * Math.PI);
  checkDistance(situation, target);
  plan.move('Move to the pose', target);
  checkJointStep(situation, plan.at.joints);
}

/** A named pose may be far away, so each move to it is cut into parts that keep to the step limits. */
export function planNamedPose(plan: Plan, name: string, target: Pose | Joints): void {
  plan.travel(`Move to the ${name} pose`, target);
  let from = plan.start;
  for (const step of plan.steps.splice(0)) {
    if (!('move' in step)) continue;
    const parts = inParts(plan.situation, from, step.move);
    const count = (index: number): string => (parts.length > 1 ? ` (${index + 1} of ${parts.length})` : '');
    plan.steps.push(...parts.map((move, index) => ({ name: step.name + count(index), move })));
    from = step.move.to;
  }
}

/** The fewest even parts that are each small enough. */
function inParts(situation: Situation, from: Reading, { path, to, samples }: Move): Move[] {
  for (let count = 1; ; count++) {
    const cut = (index: number): number => Math.round((index * samples.length) / count);
    const parts = Array.from({ length: count }, (_, index): Move => {
      const own = samples.slice(cut(index), cut(index + 1));
      if (index === count - 1) return { path, to, samples: own };
      const joints = own.at(-1) ?? to.joints;
      return {
        path: path === 'line' ? path : 'joints',
        to: { joints, tip: tipOf(situation.model, joints) },
        samples: own,
      };
    });
    try {
      for (const [index, part] of parts.entries()) {
        const before = { ...situation, reading: parts[index - 1]?.to ?? from };
        checkJointStep(before, part.to.joints);
        checkDistance(before, part.to.tip);
      }
      return parts;
    } catch (error) {
      if (count === samples.length) throw error;
    }
  }
}

export function planClose(plan: Plan): void {
  const { situation } = plan;
  const { scene, reading, preferences } = situation;
  const { tip } = reading;
  const height = tip.z - tableHeight(situation, tip);
  const heading = headingOf(tip);
  const [between] = byNearness(scene.objects, tip).filter(
    (each) => covers(footprint(each), tip) && height < each.z + preferences.objectHeightM,
  );
  if (scene.held?.isConfirmed) return;
  const known = scene.held ? undefined : between;
  if (known) checkGrippable(situation, known, footprint({ ...known, yaw: known.yaw - heading }).width);
  plan.grip('Close the gripper', true, {
    done(holds) {
      if (scene.held || !(holds ?? known)) return;
      const object = known ? { ...known, grip: { x: tip.x - known.x, y: tip.y - known.y } } : stranger(tip);
      scene.move(known, undefined);
      const gripHeight = Math.min(Math.max(0, height - object.z), preferences.objectHeightM);
      scene.hold({ object, gripHeight, heading, isConfirmed: holds === true });
    },
  });
}

export function planOpen(plan: Plan): void {
  const { situation } = plan;
  const { scene, reading, workspaces } = situation;
  const { held } = scene;
  const { tip } = reading;
  const beneath = scene.objects.filter((each) => covers(footprint(each), tip));
  const z = Math.max(0, ...beneath.map((each) => each.z + STACKED_M));
  const fall = held ? tip.z - held.gripHeight - tableHeight(situation, tip) - z : 0;
  if (held && fall > LONGEST_FALL_M && workspaces.length > 0)
    throw refusal(
      'WOULD_DROP',
      `The ${held.object.label} would fall ${fall.toFixed(3)} m.`,
      'Use place_object, or lower it to the table first.',
    );
  plan.grip('Open the gripper', false, {
    done() {
      if (!held) return;
      scene.hold(null);
      // It was carried freely, so only a look can tell how it lies.
      scene.doubt();
      const workspace = workspaces.find((each) => contains(each, tip))?.id;
      if (workspace !== undefined) scene.move(undefined, { ...held.object, x: tip.x, y: tip.y, z, workspace });
    },
  });
}

function stranger({ x, y }: Pose): TableObject {
  const unplaced = { workspace: '', z: 0, yaw: 0, seenAt: Date.now() };
  return { ...ASSUMED_SHAPE, ...unplaced, label: 'unknown object', x, y, source: 'gripper' };
}
