import { LIMITS } from '../limits.ts';
import { TooSoon } from './refusal.ts';
import type { Stage } from './stage.ts';

export function inFlightLimit(): Stage {
  const counts = new Map<string, number>();
  return async (call, next) => {
    const { client } = call.caller;
    const count = counts.get(client) ?? 0;
    if (count >= LIMITS.callsInFlightPerClient) {
      const reason = `The client "${client}" is at the limit of ${LIMITS.callsInFlightPerClient} calls in flight.`;
      throw new TooSoon('TOO_MANY_CALLS', reason, 'Try again once some have ended.', 1);
    }
    counts.set(client, count + 1);
    try {
      return await next(call);
    } finally {
      const left = (counts.get(client) ?? 1) - 1;
      if (left > 0) counts.set(client, left);
      else counts.delete(client);
    }
  };
}
