import { needsInput } from '../protocol/revisions.ts';
import { Refusal } from './refusal.ts';
import type { Rules } from './rules/rules.ts';
import { callKey, type ServerCall, type Stage } from './stage.ts';

/** Refuses a client's identical call while the first runs and for a while after, unless repeating it is harmless. */
export function once(rules: Rules): Stage<ServerCall> {
  const recent = new Set<string>();
  return async (call, next) => {
    const { caller, entry } = call;
    const seconds = Math.max(0, ...rules.covering('once', caller.client, entry).map((rule) => rule.seconds));
    if (!seconds || entry.isReadOnly || entry.definition.annotations?.idempotentHint) return next(call);
    const key = callKey(call, caller.client);
    if (recent.has(key)) {
      throw new Refusal(
        'DUPLICATE',
        `The same call to ${entry.name} was made within the last ${seconds} seconds, so this one did not run.`,
        'If it really must happen twice, wait that long.',
      );
    }
    recent.add(key);
    let mayHaveRun = true;
    try {
      const result = await next(call);
      mayHaveRun = !needsInput(result);
      return result;
    } catch (error) {
      mayHaveRun = !(error instanceof Refusal || call.isHeld);
      throw error;
    } finally {
      if (mayHaveRun) setTimeout(() => recent.delete(key), seconds * 1000).unref();
      else recent.delete(key);
    }
  };
}
