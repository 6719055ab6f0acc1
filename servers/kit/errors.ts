/** A failure that a person can act on. Its message is the cause followed by the next step. */
export class UserError extends Error {
  readonly code: string;
  readonly reason: string;
  readonly nextStep: string;

  constructor(code: string, reason: string, nextStep: string, options?: ErrorOptions) {
    super(`${reason} ${nextStep}`, options);
    this.name = 'UserError';
    this.code = code;
    this.reason = reason;
    this.nextStep = nextStep;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}
