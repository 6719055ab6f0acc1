import type { CallToolResult, ContentBlock } from '@modelcontextprotocol/server';
import { UserError } from './errors.ts';
import { Failure } from './failure.ts';
import { NEEDS_APPROVAL } from './manifest.ts';
import { type Progress, Steps } from './steps.ts';

const RETRY_IS_SAFE = 'Safe to retry: yes';

/** Who is calling, and whether they still want the answer. */
export interface Caller {
  /** The name that the hub gave. Undefined without a hub, where the process has one client. */
  client: string | undefined;
  signal: AbortSignal;
  /** Absent when the caller wants none. */
  progress?: Progress;
  /** The person has not been asked yet. */
  isUnapproved?: boolean;
}

/** What a handler gets beside its dependencies. */
export interface CallContext extends Caller {
  progress: Progress;
  steps: Steps;
  /** Adds an image or a link to the result, after its data. */
  attach(block: ContentBlock): void;
}

/** A tool in the manifest's `askBeforeActing` calls this before it changes anything. Once approved, it is run again. */
export function checkMayAct({ isUnapproved }: Caller): void {
  if (!isUnapproved) return;
  const reason = 'This call would act, and has not been approved.';
  throw new Failure({ code: NEEDS_APPROVAL, reason, nextStep: 'Ask the user.', retrySafe: true });
}

/** Runs a handler, and gives its data or its failure as a result. Never rejects. */
export async function resultOf(
  { name, isIdempotent }: { name: string; isIdempotent: boolean },
  { client, signal, progress = () => {}, isUnapproved }: Caller,
  handler: (context: CallContext) => Promise<Record<string, unknown>>,
): Promise<CallToolResult> {
  const steps = new Steps(signal, progress);
  const attached: ContentBlock[] = [];
  try {
    const data = await handler({
      client,
      signal,
      progress,
      isUnapproved,
      steps,
      attach: (block) => attached.push(block),
    });
    return { content: [{ type: 'text', text: JSON.stringify(data) }, ...attached], structuredContent: data };
  } catch (error) {
    if (error instanceof Failure) return failed(error, steps);
    if (error instanceof UserError) return failed(new Failure({ ...error, retrySafe: isIdempotent }), steps);
    if (signal.aborted) return failed(cancelled(isIdempotent), steps);
    console.error(`${name} failed:`, error);
    return failed(unexpected(name, isIdempotent), steps);
  }
}

export function failed({ code, reason, nextStep, retrySafe }: Failure, steps?: Steps): CallToolResult {
  const lines = [`${code}: ${reason}`];
  if (steps?.current || steps?.done.length)
    lines.push(`Steps done: ${steps.done.map(({ name }) => name).join('; ') || 'none'}.`);
  if (steps?.current) lines.push(`Not finished: ${steps.current}.`);
  lines.push(`Next step: ${nextStep}`, retrySafe ? RETRY_IS_SAFE : 'Safe to retry: no');
  return { isError: true, content: [{ type: 'text', text: lines.join('\n') }] };
}

export function isSafeToRetry({ isError, content: [first] }: CallToolResult): boolean {
  return isError === true && first?.type === 'text' && first.text.endsWith(RETRY_IS_SAFE);
}

function cancelled(retrySafe: boolean): Failure {
  return new Failure({
    code: 'CANCELLED',
    reason: 'The call was cancelled.',
    nextStep: 'Check the current state, since a step that had begun may have finished.',
    retrySafe,
  });
}

function unexpected(name: string, retrySafe: boolean): Failure {
  return new Failure({
    code: 'INTERNAL_ERROR',
    reason: `${name} hit a fault in the server.`,
    nextStep: "Report it with the details from the server's log.",
    retrySafe,
  });
}
