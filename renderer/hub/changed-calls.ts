import type { CallSummary } from '../../app/activity/call-record.ts';
import { onCalls } from './store.ts';

/**
 * The calls that have changed, as batches for a loop that fetches something. It listens from the moment it is called,
 * and rests for `restMs` after each turn, or longer after a slow one, so that a busy log cannot swamp the hub.
 */
export function changedCalls(signal: AbortSignal, restMs: number): AsyncGenerator<CallSummary[]> {
  const changed = new Map<number, CallSummary>();
  let wake = (): void => {};
  const stop = onCalls((calls) => {
    for (const call of calls) changed.set(call.id, call);
    wake();
  });
  signal.addEventListener('abort', () => {
    stop();
    wake();
  });

  async function* batches(): AsyncGenerator<CallSummary[]> {
    while (!signal.aborted) {
      if (changed.size === 0) await new Promise<void>((resolve) => (wake = resolve));
      if (signal.aborted) return;
      const batch = [...changed.values()];
      const started = performance.now();
      changed.clear();
      yield batch;
      const tookMs = performance.now() - started;
      await new Promise((resolve) => setTimeout(resolve, Math.max(restMs, Math.min(tookMs * 10, restMs * 10))));
    }
  }
  return batches();
}
