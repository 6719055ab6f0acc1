import type { ReactNode } from 'react';
import type { CallSummary } from '../../../app/activity/call-record.ts';
import { Button } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/checkbox.tsx';
import { formatShortTime, shorten } from '../../ui/format.ts';
import { LiveTable } from '../../ui/live-table.tsx';
import { ProgressBar } from '../../ui/progress-bar.tsx';
import { useQueryParams, withQuery } from '../../ui/query-params.ts';
import { type Column, RowLink } from '../../ui/virtual-table.tsx';
import { useApprovalOf } from './decisions.tsx';
import { OutcomeLabel } from './outcome.tsx';
import { cancelCall, Duration } from './running.tsx';
import { useCallRows } from './use-call-rows.ts';

interface CallTableProps {
  ids: number[];
  current: number | undefined;
  picked: ReadonlySet<number>;
  onPick(ids: ReadonlySet<number>): void;
}

export function CallTable({ ids, current, picked, onPick }: CallTableProps): ReactNode {
  const rows = useCallRows();
  const query = useQueryParams();
  const loaded =
    (cell: (call: CallSummary) => ReactNode, otherwise?: (dropped: boolean) => ReactNode) =>
    (id: number): ReactNode => {
      const call = rows.get(id);
      return call ? cell(call) : otherwise?.(call === null);
    };

  const columns: Column<number>[] = [
    {
      header: <span className="sr-only">Selected</span>,
      className: 'w-4',
      cell: (id) => (
        <Checkbox
          aria-label={`Select call ${id}`}
          checked={picked.has(id)}
          onChange={() => onPick(picked.symmetricDifference(new Set([id])))}
          className="relative z-1"
        />
      ),
    },
    {
      header: <span className="@max-xl:sr-only">Outcome</span>,
      className: '@xl:w-24 w-3',
      cell: loaded(({ id, outcome }) => <OutcomeLabel callId={id} outcome={outcome} textClassName="@max-xl:sr-only" />),
    },
    {
      header: 'Tool',
      className: 'flex-1 gap-3',
      cell: loaded(
        (call) => (
          <>
            <RowLink
              href={withQuery(`/activity/${call.id}`, query)}
              current={call.id === current}
              className="font-mono text-xs"
            >
              {shorten(call.tool, 100) || '(no name)'}
            </RowLink>
            <Remark call={call} />
          </>
        ),
        (dropped) =>
          dropped ? (
            <span className="text-muted">Dropped from the log</span>
          ) : (
            <span className="h-2.5 w-40 rounded-full bg-hover" />
          ),
      ),
    },
    {
      header: 'Client',
      className: '@max-md:hidden w-28',
      cell: loaded(({ client }) => <span className="truncate">{client}</span>),
    },
    {
      header: 'Duration',
      className: '@max-lg:hidden w-18 justify-end whitespace-nowrap text-muted tabular-nums',
      cell: loaded((call) => <Duration call={call} />),
    },
    {
      header: 'Time',
      className: '@max-md:w-auto w-22 justify-end whitespace-nowrap text-muted tabular-nums',
      cell: loaded(({ at }) => <time dateTime={at}>{formatShortTime(at)}</time>),
    },
  ];

  return (
    <LiveTable
      label="Calls"
      noun="call"
      rows={ids}
      columns={columns}
      rowHeight={36}
      keyOf={(id) => id}
      current={current}
      onNear={(near) => rows.want(near)}
    />
  );
}

/** Takes what room the tool's name leaves. */
function Remark({ call: { id, outcome, error, progress } }: { call: CallSummary }): ReactNode {
  const isWaiting = useApprovalOf(id) !== undefined;
  const text = isWaiting ? 'Waits for your approval' : outcome === 'running' ? progress?.message : error;
  const remark = <span className="w-0 flex-1 truncate text-muted text-xs">{text && shorten(text, 200)}</span>;
  if (outcome !== 'running' || isWaiting) return remark;
  return (
    <span className="@max-md:hidden flex w-0 min-w-26 flex-1 items-center gap-2">
      <ProgressBar label="Progress" value={progress?.progress} total={progress?.total} className="w-24 min-w-10" />
      <Button variant="ghost" size="sm" onClick={() => cancelCall(id)} className="relative z-1 h-6 px-1.5">
        Cancel
      </Button>
      <span className="@max-3xl:hidden contents">{remark}</span>
    </span>
  );
}
