import { UserError } from '../errors.ts';

/** A call that Patchbay turned down. It never reached the server. */
export class Refusal extends UserError {}

/** A refusal that time will lift. */
export class TooSoon extends Refusal {
  readonly waitSeconds: number;

  constructor(code: string, reason: string, nextStep: string, waitSeconds: number) {
    super(code, reason, nextStep);
    this.waitSeconds = waitSeconds;
  }
}

/** A call that a person stopped while it ran. */
export class Cancellation extends UserError {}
