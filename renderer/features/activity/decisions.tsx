import type { ReactNode } from 'react';
import { useHub } from '../../hub/store.ts';
import { Part } from '../../ui/detail-pane.tsx';

/** The id of the approval that a logged call waits for, if it does. */
export function useApprovalOf(callId: number | undefined): string | undefined {
  return useHub(({ approvals }) =>
    callId === undefined ? undefined : approvals.find((each) => each.callId === callId)?.id,
  );
}

export function Decisions({ decisions }: { decisions: string[] }): ReactNode {
  // The refusal's own words are shown above, and its code adds nothing to them.
  const steps = decisions.filter((decision) => !decision.startsWith('Refused: '));
  if (steps.length === 0) return null;
  return (
    <Part title="Decisions">
      <ol className="wrap-anywhere flex flex-col gap-1 border-l-2 pl-3">
        {steps.map((step, index) => (
          <li key={index}>{step}</li>
        ))}
      </ol>
    </Part>
  );
}
