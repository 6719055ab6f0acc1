import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { cn } from '../../ui/cn.ts';
import { REPORTS_PATH } from '../../ui/content/report-path.ts';

export const CHANGES_PATH = '/activity/changes';

const VIEWS = [
  { name: 'calls', label: 'Calls', path: '/activity' },
  { name: 'changes', label: 'Changes', path: CHANGES_PATH },
  { name: 'reports', label: 'Reports', path: REPORTS_PATH },
] as const;

export function ViewSwitch({ view }: { view: (typeof VIEWS)[number]['name'] }): ReactNode {
  return (
    <div className="inline-flex rounded-lg bg-hover p-0.5">
      {VIEWS.map(({ name, label, path }) => (
        <Link
          key={name}
          href={path}
          aria-current={name === view ? 'true' : undefined}
          className={cn(
            'flex h-7 items-center rounded-md border px-3 font-medium outline-offset-0',
            name === view ? 'border-line-strong bg-raised shadow-card' : 'border-transparent text-muted hover:text-ink',
          )}
        >
          {label}
        </Link>
      ))}
    </div>
  );
}
