import { type ReactNode, useEffect, useState } from 'react';
import { toast } from 'sonner';
import type { CallSummary } from '../../../app/activity/call-record.ts';
import { api, problemOf } from '../../hub/api.ts';
import { formatDuration } from '../../ui/format.ts';

/** How long a call took, or has taken so far. */
export function Duration({ call: { outcome, durationMs, at } }: { call: CallSummary }): ReactNode {
  return outcome === 'running' ? <Elapsed since={Date.parse(at)} /> : formatDuration(durationMs ?? Number.NaN);
}

function Elapsed({ since }: { since: number }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.floor((now - since) / 1000);
  return seconds < 1 ? '0 s' : formatDuration(seconds * 1000);
}

export async function cancelCall(id: number): Promise<void> {
  await api.calls.cancel.mutate({ id }).catch((error) => {
    const { code, reason } = problemOf(error);
    if (code !== 'NOT_RUNNING') toast.error('Could not cancel the call', { description: reason });
  });
}
