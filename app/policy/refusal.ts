import { UserError } from '../errors.ts';

/** A call that Patchbay turned down. It never reached the server. */
export class Refusal extends UserError {}

/** A call that a person stopped while it ran. */
export class Cancellation extends UserError {}
