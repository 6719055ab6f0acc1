import type { ReactNode } from 'react';
import { Link, useRoute } from 'wouter';
import { useHub } from '../../hub/store.ts';
import { buttonClass } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { liftToasts } from '../../ui/lift-toasts.ts';
import { ApprovalRequest } from './approval-request.tsx';
import { useShownInPlace } from './in-place.ts';

const underToasts = liftToasts('--dock-height');

/** The call that has waited longest, under every screen. It covers nothing, and moves nothing that is above it. */
export function ApprovalDock(): ReactNode {
  const approvals = useHub((state) => state.approvals);
  const [isListed] = useRoute('/rules/approvals/:id?');
  const inPlace = useShownInPlace(({ id }) => id);
  const [first] = approvals;
  const docked = approvals.find(({ id }) => id !== inPlace);
  const toList = (
    <Link href="/rules/approvals" className={buttonClass({ size: 'sm' })}>
      {approvals.length > 1 ? `Show all ${approvals.length}` : 'Enlarge'}
    </Link>
  );
  const count = `${formatCount(approvals.length, 'call waits', 'calls wait')} for your approval`;
  return (
    <>
      <p aria-live="polite" className="sr-only">
        {first && count}
      </p>
      {/* A dialog dims the rest of the window, and may hide the call. */}
      {first && (
        <p
          aria-hidden
          className="pointer-events-none fixed bottom-3 left-3 z-50 hidden max-w-40 rounded-lg bg-attention px-3 py-2 font-medium text-on-attention shadow-float [body:has([role=dialog],[role=alertdialog])_&]:block"
        >
          {count}
        </p>
      )}
      {docked && !isListed && (
        <section
          ref={underToasts}
          aria-label="Waiting for your approval"
          className="max-h-[60vh] shrink-0 overflow-y-auto border-attention border-t-2 bg-surface px-6 py-3"
        >
          <ApprovalRequest key={docked.id} compact approval={docked} aside={toList} />
        </section>
      )}
    </>
  );
}
