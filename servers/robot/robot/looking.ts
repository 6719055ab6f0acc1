import { refusal } from '../failures.ts';
import { isObserving, observationPose } from '../motion/observation.ts';
import { Plan } from '../motion/plan.ts';
import { isStale } from '../table/objects.ts';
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

/** A plan is made only for a table that was seen lately. */
export async function lookIfNeeded(robot: Robot, turn: Turn, workspace: Workspace): Promise<void> {
  if (robot.scene.isFresh(workspace.id)) return;
  await look(robot, turn, workspace);
  if (!robot.scene.isFresh(workspace.id))
    throw refusal('STALE_DETECTIONS', 'The table was last seen over 10 minutes ago.', REPORT_OBJECTS);
}
