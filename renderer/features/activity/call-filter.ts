import { useMemo } from 'react';
import type { CallFilter, Outcome } from '../../../app/activity/call-record.ts';
import { useQueryParams } from '../../ui/query-params.ts';
import { OUTCOMES } from './outcome.tsx';

export const HOUR_MS = 3600_000;

export const PERIODS = [
  { value: 'hour', label: 'Last hour', ms: HOUR_MS },
  { value: 'day', label: 'Last 24 hours', ms: 24 * HOUR_MS },
  { value: 'week', label: 'Last 7 days', ms: 7 * 24 * HOUR_MS },
  { value: 'month', label: 'Last 30 days', ms: 30 * 24 * HOUR_MS },
];

/** The filter in the URL's query. A period counts back from when it was chosen. */
export function useCallFilter(): { filter: CallFilter; periodMs: number | undefined } {
  const { search, client, server, tool, outcome = '', period } = useQueryParams();
  const periodMs = PERIODS.find(({ value }) => value === period)?.ms;
  const filter = useMemo(
    () => ({
      search: search?.trim().slice(0, 1000) || undefined,
      client,
      server,
      tool,
      outcome: Object.hasOwn(OUTCOMES, outcome) ? (outcome as Outcome) : undefined,
      since: periodMs ? new Date(Date.now() - periodMs).toISOString() : undefined,
    }),
    [search, client, server, tool, outcome, periodMs],
  );
  return { filter, periodMs };
}
