import type { Activity } from '../activity/activity.ts';
import type { Outcome } from '../activity/call-record.ts';
import { messageOf, UserError } from '../errors.ts';
import { DESCRIBE, SEARCH } from '../gateway/search-mode.ts';
import { log } from '../log.ts';
import { firstText } from '../protocol/definitions.ts';
import { type Result, RpcError } from '../protocol/messages.ts';
import { needsInput } from '../protocol/revisions.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { Cancellation, Refusal } from './refusal.ts';
import type { Call, Stage } from './stage.ts';

/** Logs every call. It also asks for progress on behalf of a client that did not, which keeps a long call alive. */
export function record(activity: Activity, settings: SettingsStore): Stage {
  return async (call, next) => {
    const { caller, tool, entry, params, decisions, cancel } = call;
    const running = activity.begin({
      client: caller.client,
      server: entry?.server.id ?? null,
      tool,
      decisions,
      given: params.arguments ?? {},
      traceparent: params._meta?.traceparent,
      logsPayloads: () => logsPayloads(call, settings),
      cancel,
    });
    try {
      call.logged?.(running.id, decisions);
      const result = await next({
        ...call,
        logId: running.id,
        caller: {
          ...caller,
          callId: running.id,
          progress(progress) {
            running.progress(progress);
            caller.progress?.(progress);
          },
        },
      });
      running.end(outcomeOf(result), result.isError ? { text: firstText(result) } : null, result);
      return result;
    } catch (error) {
      const outcome = caller.signal.aborted ? 'cancelled' : error instanceof Refusal ? 'refused' : 'error';
      if (error instanceof Refusal) decisions.push(`Refused: ${error.code}`);
      const isExpected = error instanceof UserError || error instanceof RpcError;
      if (outcome === 'error' && !isExpected) log.fault(error);
      running.end(outcome, {
        text: messageOf(error),
        code: isExpected ? String(error.code) : outcome === 'error' ? 'HUB_FAULT' : 'CANCELLED',
        isOwn: error instanceof Refusal || error instanceof Cancellation,
      });
      throw error;
    }
  };
}

function logsPayloads({ entry, tool }: Call, settings: SettingsStore): boolean {
  if (entry) return entry.server.settings.logPayloads;
  // A call to a name that nothing has may have been meant for any server.
  return tool === SEARCH || tool === DESCRIBE || settings.current.servers.every((server) => server.logPayloads);
}

function outcomeOf(result: Result): Outcome {
  if (needsInput(result)) return 'needs-input';
  return result.isError ? 'error' : 'ok';
}
