import { z } from 'zod';
import { TableObject } from '../../table/objects.ts';
import { ignore } from '../../waiting.ts';
import type { OwnDetector } from '../arm.ts';
import type { Rosbridge } from '../rosbridge.ts';
import { SIMULATOR_TOPIC } from './identify.ts';

export const STAND_IN_SERVICE = `${SIMULATOR_TOPIC}/objects`;

const Listed = z.object({
  objects: z.array(TableObject.pick({ label: true, x: true, y: true, yaw: true, sides: true })),
});

/** A WidowX detects nothing itself. The simulator can list its table instead, so that it can be tried with no set-up. */
export async function standInDetector(bridge: Rosbridge): Promise<OwnDetector | undefined> {
  const detect = async () => (await bridge.call(STAND_IN_SERVICE, {}, Listed)).objects;
  const objects = await detect().catch(ignore);
  if (!objects) return undefined;
  return {
    source: 'simulator',
    labels: objects.map(({ label }) => label),
    // With a detector of the user's own, it behaves as a real arm would.
    covers: (_workspace, { redisUrl }) => redisUrl === undefined,
    detect,
    note: () => 'The simulator listed these. A real WidowX needs capture_frame and report_objects, or a detector.',
  };
}
