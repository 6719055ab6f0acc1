import type { ZodError } from 'zod';
import { UserError } from './errors.ts';

/** A failure that a model or a person can act on. The kit turns it into an `isError` result. */
export class Failure extends UserError {
  readonly retrySafe: boolean;

  constructor(details: { code: string; reason: string; nextStep: string; retrySafe: boolean }) {
    super(details.code, details.reason, details.nextStep);
    this.name = 'Failure';
    this.retrySafe = details.retrySafe;
  }
}

/** Names each field and its problem, and never its value, which may be a secret. */
export function describeIssues({ issues }: ZodError): string {
  return issues.map(({ path, message }) => (path.length ? `${path.join('.')}: ${message}` : message)).join('; ');
}
