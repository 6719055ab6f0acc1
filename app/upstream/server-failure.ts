import { messageOf, UserError } from '../errors.ts';
import { excerpt } from '../secrets/excerpt.ts';

/** The one thing to offer a person whose server failed. */
export type Remedy = 'restart' | 'edit' | 'sign-in';

export class ServerFailure extends UserError {
  readonly remedy: Remedy;

  constructor(code: string, reason: string, nextStep: string, remedy: Remedy) {
    super(code, reason, nextStep);
    this.remedy = remedy;
  }
}

/** The server refused a request for an ended session. The request did not run, so it is safe to send again. */
export class SessionExpired extends ServerFailure {
  constructor(server: string) {
    super('SESSION_EXPIRED', `Server "${server}" has ended Patchbay's session.`, 'Try again.', 'restart');
  }
}

export const MAY_HAVE_RUN = 'A call under way may have run, so it was not sent again.';

/** A failure as a caller whose request was already sent must hear it. */
export function midCall({ code, reason, nextStep, remedy }: ServerFailure): ServerFailure {
  return new ServerFailure(code, `${reason} ${MAY_HAVE_RUN}`, nextStep, remedy);
}

export function asServerFailure(server: string, error: unknown): ServerFailure {
  if (error instanceof ServerFailure) return error;
  const start = `Server "${server}" could not start.`;
  if (error instanceof UserError) {
    const remedy = ['SECRET_MISSING', 'VALUE_MISSING'].includes(error.code) ? 'edit' : 'restart';
    return new ServerFailure(error.code, `${start} ${error.reason}`, error.nextStep, remedy);
  }
  const reason = `${start} It answered: ${excerpt(messageOf(error), 500).replace(/(?<![.…])$/, '.')}`;
  return new ServerFailure('START_FAILED', reason, `See "patchbay stderr ${server}", then restart it.`, 'restart');
}
