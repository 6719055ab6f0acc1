import { Hand } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Outcome } from '../../../app/activity/call-record.ts';
import { cn } from '../../ui/cn.ts';
import { type Status, StatusDot } from '../../ui/status-dot.tsx';
import { useApprovalOf } from './decisions.tsx';

export const OUTCOMES: Record<Outcome, { label: string; status: Status; className: string }> = {
  running: { label: 'Running', status: 'busy', className: 'text-accent' },
  ok: { label: 'Succeeded', status: 'ok', className: 'text-muted' },
  error: { label: 'Failed', status: 'error', className: 'text-danger' },
  refused: { label: 'Refused', status: 'warning', className: 'text-warning' },
  cancelled: { label: 'Cancelled', status: 'off', className: 'text-muted' },
  'needs-input': { label: 'Needs input', status: 'idle', className: 'text-muted' },
};

const WAITING = { label: 'Waiting', status: undefined, className: 'text-warning' };

export function OutcomeLabel({
  outcome,
  callId,
  textClassName,
}: {
  outcome: Outcome;
  callId?: number;
  textClassName?: string;
}): ReactNode {
  const isWaiting = useApprovalOf(callId) !== undefined;
  const { label, status, className } = isWaiting ? WAITING : OUTCOMES[outcome];
  return (
    <span className="inline-flex items-center gap-2 whitespace-nowrap">
      {status ? <StatusDot status={status} /> : <Hand className="size-3 stroke-2 text-warning" />}
      <span className={cn(className, textClassName)}>{label}</span>
    </span>
  );
}
