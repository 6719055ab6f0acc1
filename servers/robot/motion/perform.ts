import { Failure } from '../../kit/failure.ts';
import type { Steps } from '../../kit/steps.ts';
import type { Arm, Reading } from '../arms/arm.ts';
import { mishap } from '../failures.ts';
import type { Plan, Step } from './plan.ts';

/** Runs a plan's steps, each once, and leaves the last reading in its situation. The first failure ends it. */
export async function perform(arm: Arm, plan: Plan, steps: Steps, signal: AbortSignal): Promise<void> {
  const { situation } = plan;
  const { scene } = situation;
  steps.total = steps.done.length + plan.steps.length;
  try {
    for (const step of plan.steps) {
      signal.throwIfAborted();
      await steps.run(step.name, async () => {
        const outcome = await act(step).catch((error) => {
          step.failed?.();
          throw error;
        });
        step.done?.(outcome);
      });
    }
  } catch (error) {
    const { code, reason, nextStep } = error instanceof Failure ? error : signal.aborted ? stopped() : rethrow(error);
    throw mishap(code, `${reason} ${scene.describeGrip()}`, nextStep);
  }

  async function act(step: Step): Promise<boolean | null> {
    if ('move' in step) {
      situation.reading = await arm.move(step.move, plan.speedPercent, signal);
      checkStillHeld(situation.reading);
      return null;
    }
    scene.gripper = null;
    const holds = await arm.grip(step.close, signal);
    scene.gripper = step.close ? 'closed' : 'open';
    return holds;
  }

  function checkStillHeld({ holds }: Reading): void {
    const label = scene.held?.object.label;
    if (label === undefined || holds !== false) return;
    scene.hold(null);
    scene.doubt();
    throw mishap('OBJECT_LOST', `The ${label} slipped out of the gripper.`, 'Look at the table again.');
  }
}

export function stopped(): Failure {
  return mishap('STOPPED', 'The call was stopped, and no later step ran.', 'Do not go on unless the user asks.');
}

function rethrow(error: unknown): never {
  throw error;
}
