import { useEffect, useState } from 'react';
import type { Bucket } from '../../../app/activity/call-log.ts';
import type { CallFilter } from '../../../app/activity/call-record.ts';
import { api } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { HOUR_MS } from './call-filter.ts';

const REST_MS = 1000;

export interface Span {
  label: string;
  bucketMs: number;
  count: number;
}

const LONGEST: Span = { label: '90 days', bucketMs: 48 * HOUR_MS, count: 45 };
const SPANS: Span[] = [
  { label: '1 hour', bucketMs: HOUR_MS / 30, count: 30 },
  { label: '6 hours', bucketMs: HOUR_MS / 6, count: 36 },
  { label: '24 hours', bucketMs: HOUR_MS / 2, count: 48 },
  { label: '7 days', bucketMs: 4 * HOUR_MS, count: 42 },
  { label: '30 days', bucketMs: 24 * HOUR_MS, count: 30 },
];

/** Over the period, or else the whole log. Outcome and search are left out: errors only mean something beside the rest. */
export function useBuckets(
  { client, server, tool }: CallFilter,
  periodMs: number | undefined,
): { span: Span; buckets: Bucket[] } | undefined {
  const [charted, setCharted] = useState<{ span: Span; buckets: Bucket[] }>();
  const filter = { client, server, tool };
  useHubEffect(
    async (signal) => {
      const changes = changedCalls(signal, REST_MS);
      const wantedMs = periodMs ?? Date.now() - Date.parse((await api.calls.oldestAt.query()) ?? new Date().toJSON());
      const span = SPANS.find(({ bucketMs, count }) => bucketMs * count >= wantedMs) ?? LONGEST;
      const load = async (): Promise<void> => {
        const { bucketMs, count } = span;
        setCharted({ span, buckets: await api.calls.buckets.query({ filter, bucketMs, count }, { signal }) });
      };
      await load();
      for await (const _calls of changes) await load();
    },
    [filter, periodMs, useMinute()],
  );
  return charted;
}

/** Time passes in the charts even while no call does. */
function useMinute(): number {
  const [minutes, setMinutes] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setMinutes((count) => count + 1), 60_000);
    return () => clearInterval(timer);
  }, []);
  return minutes;
}
