import type { Activity } from '../activity/activity.ts';
import type { Outcome } from '../activity/call-record.ts';
import { messageOf } from '../errors.ts';
import { objectOf, type Result } from '../protocol/messages.ts';
import { needsInput } from '../protocol/revisions.ts';
import { Refusal } from './refusal.ts';
import type { Stage } from './stage.ts';

/** Logs every call. It also asks for progress on behalf of a client that did not, which keeps a long call alive. */
export function record(activity: Activity): Stage {
  return async (call, next) => {
    const { caller, tool, entry, params, decisions, cancel } = call;
    const running = activity.begin(
      { client: caller.client, server: entry?.server.id ?? null, tool, decisions },
      params.arguments ?? {},
      cancel,
    );
    try {
      const result = await next({
        ...call,
        logId: running.id,
        caller: {
          ...caller,
          progress(progress) {
            running.progress(progress);
            caller.progress?.(progress);
          },
        },
      });
      running.end(outcomeOf(result), result.isError ? firstText(result) : null, result);
      return result;
    } catch (error) {
      const outcome = caller.signal.aborted ? 'cancelled' : error instanceof Refusal ? 'refused' : 'error';
      if (error instanceof Refusal) decisions.push(`Refused: ${error.code}`);
      running.end(outcome, messageOf(error));
      throw error;
    }
  };
}

function outcomeOf(result: Result): Outcome {
  if (needsInput(result)) return 'needs-input';
  return result.isError ? 'error' : 'ok';
}

function firstText({ content }: Result): string {
  const text = [content]
    .flat()
    .map((block) => objectOf(block).text)
    .find((value) => typeof value === 'string');
  return text ?? 'The tool reported an error.';
}
