import { ArrowRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { CallSummary } from '../../../app/activity/call-record.ts';
import { api } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { formatDuration } from '../../ui/format.ts';
import { StatusDot } from '../../ui/status-dot.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { OUTCOMES } from '../activity/outcome.tsx';
import { useClientsStore } from '../clients/store.ts';

const REST_MS = 250;

/** In a small window the last step is below the edge. */
function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

/** The latest call of the client that called last. */
export function LatestCall({ lastCalls }: { lastCalls: Map<string, string> }): ReactNode {
  const [client] = [...lastCalls].reduce((latest, each) => (each[1] > latest[1] ? each : latest));
  const clientName = useClientsStore(({ clients }) => clients?.find(({ id }) => id === client)?.name ?? client);
  const [call, setCall] = useState<CallSummary>();
  useHubEffect(
    async (signal) => {
      const changes = changedCalls(signal, REST_MS);
      const read = async (): Promise<void> =>
        setCall((await api.calls.list.query({ filter: { client }, limit: 1 }, { signal }))[0]);
      await read();
      for await (const calls of changes) if (calls.some((each) => each.client === client)) await read();
    },
    [client],
  );

  if (!call) return null;
  return (
    <Link
      ref={bringIntoView}
      href={`/activity/${call.id}`}
      className="flex h-12 scroll-mb-6 animate-appear items-center gap-2.5 rounded-xl border bg-surface px-4 shadow-card hover:border-control"
    >
      <StatusDot status={OUTCOMES[call.outcome].status} label={OUTCOMES[call.outcome].label} />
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
