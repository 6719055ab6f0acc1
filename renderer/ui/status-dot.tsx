import type { ReactNode } from 'react';
import { cn } from './cn.ts';

const RING = { cx: 6, cy: 6, r: 3.75, fill: 'none', stroke: 'currentColor', strokeWidth: 1.5 };

const STATUSES = {
  ok: { className: 'text-success', shape: <circle cx="6" cy="6" r="4.25" /> },
  idle: { className: 'text-muted', shape: <circle {...RING} /> },
  busy: {
    className: 'animate-spin text-accent',
    shape: <circle {...RING} strokeDasharray="16 8" strokeLinecap="round" />,
  },
  warning: {
    className: 'text-warning',
    shape: <path d="M6 2 10.5 10h-9z" stroke="currentColor" strokeLinejoin="round" />,
  },
  error: {
    className: 'text-danger',
    shape: <path d="m2.75 2.75 6.5 6.5m0-6.5-6.5 6.5" stroke="currentColor" strokeWidth="2.25" strokeLinecap="round" />,
  },
  off: { className: 'text-control', shape: <rect x="1.5" y="5" width="9" height="2" rx="1" /> },
};

export type Status = keyof typeof STATUSES;

interface StatusDotProps {
  status: Status;
  /** Give it unless the text beside the dot says the same. */
  label?: string;
  className?: string;
}

export function StatusDot({ status, label, className }: StatusDotProps): ReactNode {
  return (
    <svg
      viewBox="0 0 12 12"
      role="img"
      aria-label={label}
      aria-hidden={label ? undefined : true}
      fill="currentColor"
      className={cn('inline-block size-3 shrink-0', STATUSES[status].className, className)}
    >
      {STATUSES[status].shape}
    </svg>
  );
}
