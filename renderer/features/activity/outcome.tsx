import type { ReactNode } from 'react';
import type { Outcome } from '../../../app/activity/call-record.ts';
import { cn } from '../../ui/cn.ts';
import { type Status, StatusDot } from '../../ui/status-dot.tsx';

export const OUTCOMES: Record<Outcome, { label: string; status: Status; className: string }> = {
  running: { label: 'Running', status: 'busy', className: 'text-accent' },
  ok: { label: 'Succeeded', status: 'ok', className: 'text-muted' },
  error: { label: 'Failed', status: 'error', className: 'text-danger' },
  refused: { label: 'Refused', status: 'warning', className: 'text-warning' },
  cancelled: { label: 'Cancelled', status: 'off', className: 'text-muted' },
  'needs-input': { label: 'Needs input', status: 'idle', className: 'text-muted' },
};

export function OutcomeLabel({ outcome, textClassName }: { outcome: Outcome; textClassName?: string }): ReactNode {
  const { label, status, className } = OUTCOMES[outcome];
  return (
    <span className="inline-flex items-center gap-2 whitespace-nowrap">
      <StatusDot status={status} />
      <span className={cn(className, textClassName)}>{label}</span>
    </span>
  );
}
