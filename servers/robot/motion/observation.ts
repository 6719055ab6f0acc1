import { turned } from '../geometry/plane.ts';
import { gapBetween, type Pose } from '../geometry/space.ts';
import { pointAt, type Workspace } from '../table/workspace.ts';
import type { Situation } from './situation.ts';

/** The arm's usual one, turned to face the workspace, unless the user has set another. */
export function observationPose({ model, preferences }: Situation, workspace: Workspace): Pose {
  if (preferences.observationPose) {
    const [x = 0, y = 0, z = 0, roll = 0, pitch = 0, yaw = 0] = preferences.observationPose.split(/[,\s]+/).map(Number);
    return { x, y, z, roll, pitch, yaw };
  }
  const centre = pointAt(workspace, 0.5, 0.5);
  const yaw = Math.atan2(centre.y, centre.x);
  return { ...model.observation, ...turned(model.observation, yaw), z: model.observation.z + workspace.z, yaw };
}

/** The corners of a frame were marked from there, and hold nowhere else. */
export function isObserving(situation: Situation, workspace: Workspace): boolean {
  const { metres, radians } = gapBetween(situation.reading.tip, observationPose(situation, workspace));
  return metres + radians / 10 < situation.model.accuracyM * 1.5;
}
