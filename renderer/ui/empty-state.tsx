import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from './cn.ts';

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  actions?: ReactNode;
  className?: string;
  /** What to do next. */
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, actions, className, children }: EmptyStateProps): ReactNode {
  return (
    <div className={cn('m-auto flex max-w-md flex-col items-center px-6 py-12 text-center', className)}>
      {/* The icon sits in a row of empty jacks. */}
      <div aria-hidden className="mb-4 flex items-center gap-3">
        <span className="size-3 rounded-full border-2" />
        <span className="size-4 rounded-full border-2 border-line-strong" />
        <span className="grid size-12 place-items-center rounded-full border-2 border-accent/35 bg-accent-soft text-accent">
          <Icon className="size-5" />
        </span>
        <span className="size-4 rounded-full border-2 border-line-strong" />
        <span className="size-3 rounded-full border-2" />
      </div>
      <h2 className="wrap-anywhere font-semibold text-base tracking-tight">{title}</h2>
      {children && <div className="wrap-anywhere mt-1 text-balance text-muted">{children}</div>}
      {actions && <div className="mt-5 flex flex-wrap justify-center gap-2">{actions}</div>}
    </div>
  );
}
