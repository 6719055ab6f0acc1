import { LIMITS } from '../limits.ts';
import { Refusal } from './refusal.ts';
import type { Stage } from './stage.ts';

const MINUTE_MS = 60_000;

/** Limits the calls that each token makes in any one minute. */
export function tokenRate(): Stage {
  const startsByToken = new Map<string, number[]>();
  return async (call, next) => {
    if (!call.token) return next(call);
    const limit = call.token.callsPerMinute ?? LIMITS.callsPerMinutePerToken;
    const now = performance.now();
    const starts = startsByToken.get(call.token.id) ?? [];
    startsByToken.set(call.token.id, starts);
    while (now - (starts[0] ?? now) >= MINUTE_MS) starts.shift();
    if (starts.length >= limit) {
      const seconds = Math.ceil(((starts[0] ?? now) + MINUTE_MS - now) / 1000);
      throw new Refusal(
        'RATE_LIMITED',
        `This token is at its limit of ${limit} calls a minute.`,
        `Try again in ${seconds} seconds.`,
      );
    }
    starts.push(now);
    return next(call);
  };
}
