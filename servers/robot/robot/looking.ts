import { refusal } from '../failures.ts';
import { isObserving, observationPose } from '../motion/observation.ts';
import { Plan } from '../motion/plan.ts';
import { isStale, staleObject, unknownLabel } from '../table/objects.ts';
import type { Workspace } from '../table/workspace.ts';
import type { Robot, Turn } from './robot.ts';

const REPORT_OBJECTS =
  'Call move2observation_pose and capture_frame, then give what the frame shows to report_objects.';

export async function goToObserve({ eyes }: Robot, turn: Turn, workspace: Workspace): Promise<void> {
  if (!isObserving(turn.situation, workspace)) {
    const plan = new Plan(turn.situation);
    plan.travel('Move to the observation pose', observationPose(turn.situation, workspace));
    await turn.perform(plan);
  }
  eyes.workspace = workspace.id;
}

/** Brings the scene up to date, and moves the arm only if a detector needs the view. Gives notes on the result. */
export async function look(robot: Robot, turn: Turn, workspace: Workspace): Promise<string[]> {
  const { eyes, scene } = robot;
  const notes: string[] = [];
  if (eyes.canDetect(workspace)) {
    eyes.checkCanDetect(workspace);
    await goToObserve(robot, turn, workspace);
    notes.push(...(await eyes.detect(workspace, turn.signal)));
  } else if (scene.seenAt(workspace.id) === undefined)
    throw refusal(
      'TABLE_NOT_SEEN',
      'This arm has no detector here, and the table as it is now has not been reported.',
      REPORT_OBJECTS,
    );
  if (!scene.isFresh(workspace.id) || scene.objectsIn(workspace.id).some(({ seenAt }) => isStale(seenAt)))
    notes.push(`Some of this was last seen over 10 minutes ago, and is stale. ${REPORT_OBJECTS}`);
  return notes;
}

/** Refuses a label that is not on the table and that no look could find, so that the arm does not move in vain. */
export async function checkFindable({ eyes, scene }: Robot, label: string, workspace: Workspace): Promise<void> {
  const seen = scene.objects.filter((each) => each.label === label);
  if (seen.some(({ seenAt }) => !isStale(seenAt))) return;
  const isFresh = scene.isFresh(workspace.id);
  // With no detector nothing moves, and the look says what to do instead.
  if (!isFresh && !eyes.canDetect(workspace)) return;
  if (!isFresh) eyes.checkCanDetect(workspace);
  const findable = isFresh ? [] : await eyes.findable(workspace);
  if (findable.includes(label)) return;
  if (seen.length > 0) staleObject(label);
  unknownLabel(label, [...scene.objects.map((each) => each.label), ...findable]);
}

/** A plan is made only for a table that was seen lately. */
export async function lookIfNeeded(robot: Robot, turn: Turn, workspace: Workspace): Promise<void> {
  if (robot.scene.isFresh(workspace.id)) return;
  await look(robot, turn, workspace);
  if (!robot.scene.isFresh(workspace.id))
    throw refusal('STALE_DETECTIONS', 'The table was last seen over 10 minutes ago.', REPORT_OBJECTS);
}
