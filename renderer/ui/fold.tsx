import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

/** Content that stays out of the way until it is asked for. */
export function Fold({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <details className="min-w-0 [&[open]>summary>svg]:rotate-90">
      <summary className="flex w-fit cursor-default select-none list-none items-center gap-1 rounded-sm font-medium text-muted hover:text-ink">
        <ChevronRight className="-ml-1 transition-transform" />
        {label}
      </summary>
      <div className="mt-3 flex flex-col gap-4">{children}</div>
    </details>
  );
}
