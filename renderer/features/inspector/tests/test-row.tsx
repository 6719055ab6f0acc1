import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { SavedRequest } from '../../../../app/activity/saved-requests.ts';
import type { Outcome } from '../../../../app/check/suite/run-suite.ts';
import { formatDuration, shorten } from '../../../ui/format.ts';
import { withQuery } from '../../../ui/query-params.ts';
import { StatusDot } from '../../../ui/status-dot.tsx';

const STATUSES = {
  passed: { status: 'ok', label: 'Passed' },
  failed: { status: 'error', label: 'Failed' },
  error: { status: 'warning', label: 'Could not run' },
  running: { status: 'busy', label: 'Running' },
  waiting: { status: 'idle', label: 'Not run' },
} as const;

interface TestRowProps {
  request: SavedRequest;
  outcome: Outcome | undefined;
  /** While it runs, what it last reported. */
  running: string | undefined;
  isSaved: boolean;
}

export function TestRow({
  request: { name, tool, arguments: given },
  outcome,
  running,
  isSaved,
}: TestRowProps): ReactNode {
  const { status, label } = STATUSES[outcome?.status ?? (running === undefined ? 'waiting' : 'running')];
  return (
    <li className="flex items-baseline gap-3 px-4 py-2.5">
      <StatusDot status={status} />
      <div className="wrap-anywhere min-w-0 flex-1">
        {isSaved ? (
          <Link href={withQuery('/inspector/saved', { name })} className="rounded-xs font-medium hover:underline">
            {name}
          </Link>
        ) : (
          <span className="font-medium">{name}</span>
        )}
        <p className="font-mono text-muted text-xs/5">{shorten(`${tool} ${JSON.stringify(given)}`, 400)}</p>
        {running && <p className="text-muted">{shorten(running, 400)}</p>}
        {outcome && <p className="whitespace-pre-line text-danger">{shorten(outcome.problems.join('\n'), 4000)}</p>}
        {outcome && <p className="text-warning">{outcome.warnings.join(' ')}</p>}
      </div>
      <span className="shrink-0 text-muted tabular-nums">
        {label}
        {outcome && `, ${formatDuration(outcome.durationMs)}`}
      </span>
    </li>
  );
}
