import { Progress as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { cn } from './cn.ts';

interface ProgressBarProps {
  label: string;
  value?: number;
  /** Without both numbers, the bar shows only that work goes on. */
  total?: number;
  className?: string;
}

export function ProgressBar({ label, value, total, className }: ProgressBarProps): ReactNode {
  const share = value !== undefined && total ? value / total : Number.NaN;
  const percent = Number.isFinite(share) ? Math.round(Math.min(1, Math.max(0, share)) * 100) : null;
  return (
    <Radix.Root
      aria-label={label}
      value={percent}
      className={cn('h-1.5 overflow-hidden rounded-full bg-line', className)}
    >
      <Radix.Indicator
        className={cn(
          'h-full rounded-full bg-accent',
          percent === null ? 'mx-auto w-1/3 motion-safe:mx-0 motion-safe:animate-sweep' : 'transition-[width]',
        )}
        style={percent === null ? undefined : { width: `${percent}%` }}
      />
    </Radix.Root>
  );
}
