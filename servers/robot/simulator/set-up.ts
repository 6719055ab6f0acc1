import type { Settings } from '../../kit/device-kind.ts';
import { Camera } from './camera.ts';
import { AREA } from './table.ts';

/** What a person would measure and click for a simulator, so that it works at once. */
export function simulatedSetUp(kind: 'niryo' | 'widowx', workspace: string): Settings {
  const { far, left, near, right, z } = AREA;
  const corners = { upperLeftX: far, upperLeftY: left, lowerRightX: near, lowerRightY: right, tableZ: z };
  return { ...(kind === 'widowx' && corners), cameraCorners: { [workspace]: new Camera(kind).corners } };
}
