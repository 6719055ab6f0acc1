import type { Failure } from '../../kit/failure.ts';
import { mishap } from '../failures.ts';
import { gapBetween } from '../geometry/space.ts';
import type { Move, Reading } from './arm.ts';

export function notArrived({ tip }: Reading, { to }: Move, hasStayed: boolean): Failure {
  const { metres, radians } = gapBetween(tip, to.tip);
  const place = [tip.x, tip.y, tip.z].map((value) => value.toFixed(3)).join(', ');
  return mishap(
    'NOT_ARRIVED',
    `The arm ${hasStayed ? 'took the command and did not move' : 'stopped short'}. ` +
      `Its tip is at [${place}], ${(metres * 1000).toFixed(0)} mm and ${radians.toFixed(2)} rad from the target.`,
    'Have the user check that nothing blocks it, that its motors are on, and that no other program controls it.',
  );
}
