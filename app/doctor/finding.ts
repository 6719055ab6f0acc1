import { messageOf, UserError } from '../errors.ts';

export interface Finding {
  /** What was checked, such as `Disk` or `Server "notes"`. */
  subject: string;
  /** A failure is something that does not work now. */
  status: 'ok' | 'warning' | 'failure';
  detail: string;
  /** Null when all is well. */
  nextStep: string | null;
}

export type Verdict = Omit<Finding, 'subject'>;

export function ok(detail: string): Verdict {
  return { status: 'ok', detail, nextStep: null };
}

export function warning(detail: string, nextStep: string): Verdict {
  return { status: 'warning', detail, nextStep };
}

export function failure(detail: string, nextStep: string): Verdict {
  return { status: 'failure', detail, nextStep };
}

export function failureFrom(error: unknown): Verdict {
  if (error instanceof UserError) return failure(error.reason, error.nextStep);
  return failure(`It could not be checked: ${messageOf(error)}.`, 'Correct that, and check again.');
}

/** For a problem that is told as its cause and then, in its last sentence, the next step. */
export function fromMessage(status: 'warning' | 'failure', message: string): Verdict {
  const [, detail = message, nextStep = 'Correct that, and check again.'] = /^(.*\.) ([A-Z].*)$/s.exec(message) ?? [];
  return { status, detail, nextStep };
}

/** A check that throws is a finding too, and stops no other. */
export async function check(subject: string, run: () => Verdict | Promise<Verdict>): Promise<Finding> {
  try {
    return { subject, ...(await run()) };
  } catch (error) {
    return { subject, ...failureFrom(error) };
  }
}
