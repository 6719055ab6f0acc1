import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useParams } from 'wouter';
import type { Approval } from '../../../app/policy/approvals.ts';
import { useHub } from '../../hub/store.ts';
import { Card } from '../../ui/card.tsx';
import { formatCount } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { ApprovalRequest } from './approval-request.tsx';

const MOST_SHOWN = 20;

/** Oldest first, after the one that the URL names. */
export function WaitingList(): ReactNode {
  const approvals = useHub((state) => state.approvals);
  const { id: named } = useParams();
  const isNamed = ({ id }: Approval): boolean => id === named;
  const [seen, setSeen] = useState<string>();
  if (seen !== named && approvals.some(isNamed)) setSeen(named);
  const shown = approvals.toSorted((one, other) => Number(isNamed(other)) - Number(isNamed(one))).slice(0, MOST_SHOWN);

  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (named) top.current?.scrollIntoView({ block: 'start' });
  }, [named]);

  return (
    <div ref={top} className="flex scroll-mt-24 flex-col gap-3">
      {named && seen !== named && (
        <Notice>That call is no longer waiting. It was decided, was cancelled or ran out of time.</Notice>
      )}
      {shown.map((approval, index) => (
        <Card key={approval.id} role="group" aria-label={`Call to ${approval.tool}`} className="border-attention">
          <ApprovalRequest approval={approval} place={String(index)} />
        </Card>
      ))}
      {approvals.length > shown.length && (
        <p className="text-muted">{formatCount(approvals.length - shown.length, 'more call')} after these.</p>
      )}
      {approvals.length === 0 && (
        <p className="rounded-xl border border-line-strong border-dashed px-4 py-3 text-muted">
          No call is waiting. Set a tool to Ask, and its calls wait for you here and under every screen.
        </p>
      )}
    </div>
  );
}
