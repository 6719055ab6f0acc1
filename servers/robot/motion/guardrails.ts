import type { Move, Reading } from '../arms/arm.ts';
import { type ArmModel, beyondLimits, forward, type Joints, largestChange } from '../arms/model.ts';
import { refusal } from '../failures.ts';
import { covers, describePoint, distance, type Point } from '../geometry/plane.ts';
import {
  add,
  dot,
  type Frame,
  frameOf,
  gapBetween,
  length,
  scale,
  subtract,
  turnBetween,
  type Vector,
} from '../geometry/space.ts';
import { footprint, type TableObject } from '../table/objects.ts';
import { contains } from '../table/workspace.ts';
import { type Situation, tableHeight } from './situation.ts';

/** Half the span of an open gripper. */
const HAND_RADIUS_M = 0.03;
const LINK_RADIUS_M = 0.03;
const STRAIGHT_M = 0.003;
const SLACK_M = 1e-4;
const ONLY_THE_USER = 'Move in smaller steps. Only the user can change this limit, on the page of the arm.';

/** The gripper and the table, as they will be at some step of a plan. */
export interface Surroundings {
  objects: readonly TableObject[];
  isOpen: boolean;
  /** What is held: how far it hangs below the tip, and how far it reaches sideways. */
  load?: { hang: number; radius: number };
}

export function checkReady({ calibrated, fault }: Situation): void {
  if (fault) throw fault;
  if (calibrated === false)
    throw refusal(
      'NOT_CALIBRATED',
      'The arm is not calibrated.',
      'Ask the user to clear its surroundings, then call calibrate.',
    );
}

export function checkHasTool({ tool }: Situation): void {
  if (!tool) throw refusal('NO_TOOL', 'The arm has no tool fitted.', 'Have the user fit a gripper.');
}

export function checkSpeed({ preferences }: Situation, wanted = preferences.speedPercent): number {
  if (wanted <= preferences.speedPercent) return wanted;
  throw refusal(
    'SPEED_TOO_HIGH',
    `${wanted}% is above this arm's speed cap of ${preferences.speedPercent}%.`,
    'Ask for less. Only the user can change the cap.',
  );
}

export function checkJoints({ joints }: ArmModel, angles: Joints): void {
  const joint = beyondLimits(joints, angles);
  if (!joint) return;
  throw refusal(
    'JOINT_LIMIT',
    `${joint.name} would be at ${angleText(joint.angle)}. Its range is ${angleText(joint.min)} to ${angleText(joint.max)}.`,
    'Choose a target within the range, and check the unit.',
  );
}

export function checkJointStep({ model, reading, preferences }: Situation, to: Joints): void {
  const change = largestChange(reading.joints, to);
  if (change <= preferences.maxJointStepRad + 1e-9) return;
  const { name } = model.joints.find((_, at) => Math.abs((to[at] ?? 0) - (reading.joints[at] ?? 0)) === change) ?? {};
  throw refusal(
    'JOINT_DELTA_TOO_LARGE',
    `${name} would turn by ${angleText(change)}. One step may turn a joint by ${angleText(preferences.maxJointStepRad)}.`,
    ONLY_THE_USER,
  );
}

export function checkDistance({ reading, preferences }: Situation, to: Reading['tip']): void {
  const { metres } = gapBetween(reading.tip, to);
  if (metres <= preferences.maxStepM + 1e-9) return;
  throw refusal(
    'POSITION_DELTA_TOO_LARGE',
    `The tip would move ${metres.toFixed(3)} m. One step may move it ${preferences.maxStepM} m.`,
    ONLY_THE_USER,
  );
}

export function checkGrippable({ tool }: Situation, { label }: TableObject, span: number): void {
  if (!tool?.widestM || span <= tool.widestM) return;
  throw refusal(
    'OBJECT_TOO_WIDE',
    `The ${label} is ${span.toFixed(3)} m across, and the gripper opens ${tool.widestM} m.`,
    'Move it with push_object instead.',
  );
}

/**
 * Checks every sample of a move. An arm that starts somewhere forbidden may leave, but may go no deeper.
 * Without `surroundings`, the move is meant to touch an object, and its planner answers for what is near.
 */
export function checkMove(situation: Situation, from: Reading, move: Move, surroundings?: Surroundings): void {
  const { model } = situation;
  const hang = surroundings?.load?.hang ?? 0;
  const before = clearances(situation, forward(model, from.joints), hang);
  const start = frameOf(from.tip);
  for (const angles of move.samples) {
    const isEnd = angles === move.samples.at(-1);
    if (isEnd || !beyondLimits(model.joints, from.joints)) checkJoints(model, angles);
    const frames = forward(model, angles);
    const now = clearances(situation, frames, hang);
    if (now.table < (isEnd ? 0 : Math.min(0, before.table)) - SLACK_M)
      throw refusal(
        'BELOW_TABLE',
        `The ${hang ? 'arm or what it holds' : 'arm'} would hit the table, which is at z = ${tableHeight(situation).toFixed(3)} m.`,
        'Choose a higher target.',
      );
    if (now.body < Math.min(0, before.body) - SLACK_M)
      throw refusal(
        'SELF_COLLISION',
        'The tool would come too near the arm itself.',
        'Choose a target farther from its base.',
      );
    if (surroundings) checkLowTravel(situation, start, frames.tip, surroundings);
  }
}

/** In metres, and negative for a hit. */
function clearances(
  situation: Situation,
  { links, tip }: ReturnType<typeof forward>,
  hang: number,
): { table: number; body: number } {
  const { radius, height } = situation.model.body;
  const [, shoulder = tip.position, ...outer] = links.map(({ position }) => position);
  const [elbow = shoulder] = outer;
  const floor = tableHeight(situation, pointOf(tip));
  const offColumn = ([x, y, z]: Vector): number => Math.max(Math.hypot(x, y) - radius, z - height);
  return {
    table: Math.min(tip.position[2] - hang, ...outer.map(([, , z]) => z - LINK_RADIUS_M)) - floor,
    body: Math.min(
      offSegment(tip.position, shoulder, elbow) - LINK_RADIUS_M - HAND_RADIUS_M,
      ...[tip.position, ...outer.slice(-2)].map(offColumn),
    ),
  };
}

/** Down among the objects, the tip must be in a workspace. Near one, or where any could be, it may only rise or sink. */
function checkLowTravel(situation: Situation, start: Frame, tip: Frame, { objects, isOpen, load }: Surroundings): void {
  const { workspaces, preferences, scene } = situation;
  const point = pointOf(tip);
  const lowest = tip.position[2] - (load?.hang ?? 0);
  const tops = tableHeight(situation, point) + preferences.objectHeightM;
  const near = objects.filter((each) => lowest < tops + each.z && covers(footprint(each), point, reachOf(load)));
  if (lowest >= tops && near.length === 0) return;
  const isPlumb = distance(point, pointOf(start)) < STRAIGHT_M;
  const isStraight = isPlumb && length(turnBetween(start.rotation, tip.rotation)) < 0.05;
  const isFree = near.length === 0 && !load;
  if (isPlumb && tip.position[2] >= start.position[2] - SLACK_M && (isStraight || (isFree && standsUp(start, tip))))
    return;

  const climb = `Stay above z = ${(tops + Math.max(0, ...near.map(({ z }) => z)) + (load?.hang ?? 0)).toFixed(3)} m. To get there, move straight up.`;
  const workspace = workspaces.find((each) => contains(each, point));
  if (!workspace && isStraight && isFree && isOverRest(situation.model, tip)) return;
  if (!workspace)
    throw refusal('OUT_OF_WORKSPACE', `The tip would be low at ${describePoint(point)}, outside any workspace.`, climb);
  if (!isStraight && !scene.isFresh(workspace.id))
    throw refusal(
      'TOO_LOW',
      'The tip would travel low over a table that has not been seen lately.',
      `${climb} Or look at the table first.`,
    );
  const straddles = (object: TableObject): boolean => covers(footprint(object), point) && !isTooWide(situation, object);
  // An open gripper may come down around an object, or beside one.
  const mayDescend = isStraight && isOpen && tip.rotation[0][2] < -0.98;
  const hit = near.find((each) => !mayDescend || !(straddles(each) || !covers(footprint(each), point, 0.015)));
  if (hit) throw refusal('PATH_BLOCKED', `The tool would meet the ${hit.label} at ${describePoint(hit)}.`, climb);
}

/** The tool only tilts towards the vertical, which lifts the whole hand. */
function standsUp({ rotation: from }: Frame, { rotation: to }: Frame): boolean {
  return to[0][2] <= from[0][2] && dot(from[1], to[1]) > 0.998;
}

/** Where the arm folds up, nothing else can stand. */
function isOverRest(model: ArmModel, tip: Frame): boolean {
  const rest = forward(model, model.poses.sleep).tip;
  return distance(pointOf(tip), pointOf(rest)) < STRAIGHT_M && tip.position[2] >= rest.position[2] - SLACK_M;
}

function reachOf(load: Surroundings['load']): number {
  return Math.max(HAND_RADIUS_M, load?.radius ?? 0);
}

function isTooWide({ tool }: Situation, { sides }: TableObject): boolean {
  return Math.min(sides.x, sides.y) > (tool?.widestM ?? Infinity);
}

function pointOf({ position: [x, y] }: Frame): Point {
  return { x, y };
}

function offSegment(point: Vector, from: Vector, to: Vector): number {
  const along = subtract(to, from);
  const share = Math.min(1, Math.max(0, dot(subtract(point, from), along) / dot(along, along)));
  return length(subtract(point, add(from, scale(along, share))));
}

function angleText(radians: number): string {
  return `${radians.toFixed(2)} rad (${((radians * 180) / Math.PI).toFixed(0)}°)`;
}
