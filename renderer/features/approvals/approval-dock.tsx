import type { ReactNode } from 'react';
import { Link, useRoute } from 'wouter';
import { useHub } from '../../hub/store.ts';
import { buttonClass } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { ApprovalRequest } from './approval-request.tsx';

/** The call that has waited longest, under every screen. It covers nothing, and moves nothing that is above it. */
export function ApprovalDock(): ReactNode {
  const approvals = useHub((state) => state.approvals);
  const [isListed] = useRoute('/rules/approvals/:id?');
  const [first] = approvals;
  const others = approvals.length > 1 && (
    <Link href="/rules/approvals" className={buttonClass({ variant: 'ghost', size: 'sm' })}>
      {approvals.length - 1} more waiting
    </Link>
  );
  return (
    <>
      <p aria-live="polite" className="sr-only">
        {first && `${formatCount(approvals.length, 'call waits', 'calls wait')} for your approval.`}
      </p>
      {first && !isListed && (
        <section
          ref={liftToasts}
          aria-label="Waiting for your approval"
          className="max-h-[60vh] shrink-0 overflow-y-auto border-attention border-t-2 bg-surface px-6 py-3"
        >
          <ApprovalRequest key={first.id} compact approval={first} aside={others} />
        </section>
      )}
    </>
  );
}

/** A message in the corner would hide the arguments and the buttons. */
function liftToasts(dock: HTMLElement): () => void {
  const { style } = document.documentElement;
  const observer = new ResizeObserver(() => style.setProperty('--dock-height', `${dock.offsetHeight}px`));
  observer.observe(dock);
  return () => {
    observer.disconnect();
    style.removeProperty('--dock-height');
  };
}
