import { Failure } from '../kit/failure.ts';

/** Nothing has moved because of it, so the call may be made again. */
export function refusal(code: string, reason: string, nextStep: string): Failure {
  return new Failure({ code, reason, nextStep, retrySafe: true });
}

/** The arm may have moved. */
export function mishap(code: string, reason: string, nextStep: string): Failure {
  return new Failure({ code, reason, nextStep, retrySafe: false });
}

export function unknownOutcome(cause: string): Failure {
  return mishap(
    'OUTCOME_UNKNOWN',
    `${cause} The command may have run, and was not sent again.`,
    'Have the user look at the arm, and call get_joint_states before any other move.',
  );
}

export function linkLost(): Failure {
  return refusal('LINK_LOST', 'The connection to the arm was lost.', 'Check its power and its network.');
}

export function quoted(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(', ');
}
