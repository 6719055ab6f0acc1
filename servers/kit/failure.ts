import type { ZodError } from 'zod';

/** A failure that a model or a person can act on. The kit turns it into an `isError` result. */
export class Failure extends Error {
  readonly code: string;
  readonly reason: string;
  readonly nextStep: string;
  readonly retrySafe: boolean;

  constructor(details: { code: string; reason: string; nextStep: string; retrySafe: boolean }) {
    super(`${details.reason} ${details.nextStep}`);
    this.name = 'Failure';
    this.code = details.code;
    this.reason = details.reason;
    this.nextStep = details.nextStep;
    this.retrySafe = details.retrySafe;
  }
}

/** Names each field and its problem, and never its value, which may be a secret. */
export function describeIssues({ issues }: ZodError): string {
  return issues.map(({ path, message }) => (path.length ? `${path.join('.')}: ${message}` : message)).join('; ');
}
