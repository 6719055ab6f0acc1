import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '../../ui/cn.ts';
import { Pane } from '../../ui/pane.tsx';

interface StepProps {
  number: number;
  title: string;
  description: ReactNode;
  state: 'done' | 'current' | 'later';
  children?: ReactNode;
}

/** A jack, with the cable that runs on to the next step once this one is done. */
export function Step({ number, title, description, state, children }: StepProps): ReactNode {
  return (
    <li aria-label={title} aria-current={state === 'current' ? 'step' : undefined} className="group flex gap-4">
      <div className="flex flex-col items-center">
        <span
          className={cn(
            'grid size-8 shrink-0 place-items-center rounded-full border-2 font-semibold',
            state === 'done' && 'border-accent bg-accent text-on-accent',
            state === 'current' && 'border-accent bg-surface text-accent ring-4 ring-accent-soft',
            state === 'later' && 'border-line-strong text-muted',
          )}
        >
          {state === 'done' ? <Check role="img" aria-label="Done" className="stroke-3" /> : number}
        </span>
        <span className={cn('w-0.5 flex-1 group-last:hidden', state === 'done' ? 'bg-accent' : 'bg-line-strong')} />
      </div>
      <div className="flex min-w-0 flex-1 flex-col gap-3 pt-1 pb-8 group-last:pb-0">
        <div>
          <h2 className="font-semibold text-base tracking-tight">{title}</h2>
          <p className="wrap-anywhere text-muted">{description}</p>
        </div>
        <Pane name="This step">{children}</Pane>
      </div>
    </li>
  );
}
