import type { ReactNode } from 'react';
import { cn } from './cn.ts';
import { Pane } from './pane.tsx';

interface ScreenProps {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** A row under the title that stays in view, for search and filters. */
  toolbar?: ReactNode;
  /** The body takes the remaining height with no padding, and scrolls its own panes. */
  fill?: boolean;
  children: ReactNode;
}

/** Takes the full height of its parent. */
export function Screen({ title, description, actions, toolbar, fill, children }: ScreenProps): ReactNode {
  return (
    <div className="flex h-full min-h-0 min-w-0 flex-1 flex-col">
      <header className="flex shrink-0 flex-col gap-3 border-b px-6 py-4">
        <div className="flex min-h-8 flex-wrap items-center gap-x-4 gap-y-2">
          <div className="min-w-40 flex-1">
            <h1 className="truncate font-semibold text-lg tracking-tight">{title}</h1>
            {description && <p className="wrap-anywhere text-muted">{description}</p>}
          </div>
          {actions && <div className="flex shrink-0 items-center gap-2">{actions}</div>}
        </div>
        {toolbar && <div className="flex flex-wrap items-center gap-2">{toolbar}</div>}
      </header>
      <div
        className={cn(
          '@container relative min-h-0 flex-1',
          fill ? 'flex flex-col overflow-hidden' : 'overflow-y-auto p-6',
        )}
      >
        <Pane name={title} resetKey={title}>
          {children}
        </Pane>
      </div>
    </div>
  );
}
