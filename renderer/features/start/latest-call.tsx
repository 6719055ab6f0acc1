import { ArrowRight } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'wouter';
import type { CallSummary } from '../../../app/activity/call-record.ts';
import { api } from '../../hub/api.ts';
import { isClient } from '../../hub/client-calls.ts';
import { onCalls } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';
import { formatDuration } from '../../ui/format.ts';
import { type Status, StatusDot } from '../../ui/status-dot.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { useClientsStore } from '../clients/store.ts';

const OUTCOMES: Record<CallSummary['outcome'], { status: Status; label: string }> = {
  running: { status: 'busy', label: 'Running' },
  ok: { status: 'ok', label: 'Succeeded' },
  error: { status: 'error', label: 'Failed' },
  refused: { status: 'warning', label: 'Refused' },
  cancelled: { status: 'off', label: 'Cancelled' },
  'needs-input': { status: 'warning', label: 'Needs input' },
};

/** The latest call of the client that called last. */
export function LatestCall({ lastCalls }: { lastCalls: Map<string, string> }): ReactNode {
  const [client] = [...lastCalls].reduce((latest, each) => (each[1] > latest[1] ? each : latest));
  const clientName = useClientsStore(({ clients }) => clients?.find(({ id }) => id === client)?.name ?? client);
  const [heard, setHeard] = useState<CallSummary[]>();
  useEffect(() => onCalls((calls) => calls.some((call) => isClient(call.client)) && setHeard(calls)), []);
  const { data } = useQuery(
    (signal) => api.calls.list.query({ filter: { client }, limit: 1 }, { signal }),
    [client, heard],
  );

  const [call] = data ?? [];
  if (!call) return null;
  return (
    <Link
      href={`/activity/${call.id}`}
      className="flex h-12 animate-appear items-center gap-2.5 rounded-xl border bg-surface px-4 shadow-card hover:border-control"
    >
      <StatusDot {...OUTCOMES[call.outcome]} />
      <span className="max-w-1/3 shrink-0 truncate font-medium">{clientName}</span>
      <ArrowRight className="size-3.5 text-muted" />
      <code className="min-w-0 flex-1 truncate text-xs">{call.tool}</code>
      <span className="shrink-0 text-muted text-xs">
        {call.durationMs !== null && `${formatDuration(call.durationMs)} · `}
        <TimeAgo time={call.at} />
      </span>
    </Link>
  );
}
