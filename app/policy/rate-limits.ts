import { LIMITS } from '../limits.ts';
import { TooSoon } from './refusal.ts';
import { describeRule } from './rules/describe.ts';
import type { Rules } from './rules/rules.ts';
import type { ServerCall, Stage } from './stage.ts';

interface Limit {
  key: string;
  calls: number;
  seconds: number;
  reason: string;
}

/** Limits the calls that each token makes in any one minute. */
export function tokenRate(): Stage {
  const admit = slidingWindows();
  return async (call, next) => {
    const calls = call.token?.callsPerMinute ?? LIMITS.callsPerMinutePerToken;
    if (call.token)
      admit([
        { key: call.token.id, calls, seconds: 60, reason: `This token is at its limit of ${calls} calls a minute.` },
      ]);
    return next(call);
  };
}

/** The person's own limits. Each client has its own count for each rule. */
export function rateLimit(rules: Rules): Stage<ServerCall> {
  const admit = slidingWindows();
  return async (call, next) => {
    const { client } = call.caller;
    admit(
      rules.covering('rate', client, call.entry).map((rule) => ({
        ...rule,
        key: `${rule.id} ${client}`,
        reason: `This call is past a limit in Patchbay: ${describeRule(rule)}.`,
      })),
    );
    return next(call);
  };
}

/** A call counts against all of its limits, or is refused and counts against none. */
function slidingWindows(): (limits: Limit[]) => void {
  const startsByKey = new Map<string, number[]>();
  return (limits) => {
    const now = performance.now();
    const windows = limits.map(({ key, calls, seconds, reason }) => {
      const starts = startsByKey.get(key) ?? [];
      startsByKey.set(key, starts);
      while (now - (starts[0] ?? now) >= seconds * 1000) starts.shift();
      return {
        starts,
        reason,
        wait: starts.length < calls ? 0 : Math.ceil(((starts.at(-calls) ?? now) - now) / 1000 + seconds),
      };
    });
    const [longest] = windows.toSorted((one, other) => other.wait - one.wait);
    if (longest?.wait)
      throw new TooSoon('RATE_LIMITED', longest.reason, `Try again in ${longest.wait} seconds.`, longest.wait);
    for (const { starts } of windows) starts.push(now);
  };
}
