import { Workflow, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { buttonClass, IconButton } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { withQuery } from '../../ui/query-params.ts';
import { NEW_PATH } from '../automation/workflows/paths.ts';

/** What can be done with the calls that are ticked. They stay ticked through a change of filter. */
export function PickedCalls({ ids, onClear }: { ids: ReadonlySet<number>; onClear(): void }): ReactNode {
  if (ids.size === 0) return null;
  return (
    <fieldset
      aria-label="Selected calls"
      className="flex shrink-0 items-center gap-2 border-t bg-surface py-2 pr-3 pl-6"
    >
      <span className="mr-2 font-medium tabular-nums">{formatCount(ids.size, 'call')} selected</span>
      <Link
        href={withQuery(NEW_PATH, { calls: [...ids].join() })}
        className={buttonClass({ variant: 'primary', size: 'sm' })}
      >
        <Workflow />
        Make a workflow
      </Link>
      <IconButton icon={X} size="sm" label="Clear selection" onClick={onClear} />
    </fieldset>
  );
}
