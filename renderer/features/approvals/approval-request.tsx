import { ChevronDown, Hand } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { toast } from 'sonner';
import type { Approval } from '../../../app/policy/approvals.ts';
import { api, problemOf } from '../../hub/api.ts';
import { Button } from '../../ui/button.tsx';
import { cn } from '../../ui/cn.ts';
import { Menu, MenuCaption, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { useArmed } from '../../ui/use-armed.ts';
import { ExactArguments } from './exact-arguments.tsx';
import { Revealed } from './revealed.tsx';

const WHILES = { 'For 15 minutes': 15 * 60, 'For 1 hour': 3600, 'For 8 hours': 8 * 3600 };

interface ApprovalRequestProps {
  approval: Approval;
  /** Changes whenever it may have moved under the pointer. */
  place?: string;
  /** Keeps to a few lines, for a strip under another screen. */
  compact?: boolean;
  aside?: ReactNode;
}

/** It never takes the focus. Key it by the approval's id, so that no focus passes from one call to the next. */
export function ApprovalRequest({ approval, place, compact, aside }: ApprovalRequestProps): ReactNode {
  const { id, client, tool, rule, expiresAt } = approval;
  const [isDecided, setDecided] = useState(false);
  const disabled = !useArmed(`${id} ${place}`) || isDecided;

  async function decide(lasting: 'never' | 'once' | 'always' | number): Promise<void> {
    setDecided(true);
    document.querySelector('main')?.focus();
    try {
      await (lasting === 'never' ? api.approvals.deny.mutate({ id }) : api.approvals.approve.mutate({ id, lasting }));
    } catch (error) {
      const { code, reason } = problemOf(error);
      toast.error(code === 'UNKNOWN_APPROVAL' ? 'That call is no longer waiting.' : reason);
      setDecided(false);
    }
  }

  const longer = (
    <Button disabled={disabled}>
      Approve for longer
      <ChevronDown className="-mr-1 text-muted" />
    </Button>
  );
  return (
    <div className="flex flex-col gap-2.5">
      <div className="flex items-start gap-2.5">
        <Hand className="mt-0.5 text-warning" />
        <div className="wrap-anywhere min-w-0 flex-1">
          <h3>
            <b className="font-semibold">
              <Revealed text={client} />
            </b>{' '}
            wants to call <code className="font-semibold text-xs">{tool}</code>
          </h3>
          <p className="text-muted text-xs/5">
            Asked by <Revealed text={rule} />
          </p>
        </div>
        {aside}
      </div>
      <ExactArguments value={approval.arguments} className={cn('ml-6.5', compact ? 'max-h-[18vh]' : 'max-h-[42vh]')} />
      <div className="ml-6.5 flex select-none flex-wrap items-center gap-2">
        <TimeLeft until={expiresAt} />
        <div className="flex flex-wrap gap-2">
          <Button singleClick disabled={disabled} onClick={() => decide('never')}>
            Deny
          </Button>
          <Menu trigger={longer}>
            <MenuCaption>Also lets this client call {tool} again, with any arguments.</MenuCaption>
            {Object.entries(WHILES).map(([label, seconds]) => (
              <MenuItem key={label} disabled={disabled} onSelect={() => decide(seconds)}>
                {label}
              </MenuItem>
            ))}
            <MenuSeparator />
            <MenuItem disabled={disabled} onSelect={() => decide('always')}>
              Always
            </MenuItem>
          </Menu>
          <Button singleClick variant="primary" disabled={disabled} onClick={() => decide('once')}>
            Approve once
          </Button>
        </div>
      </div>
    </div>
  );
}

function TimeLeft({ until }: { until: string }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.max(0, Math.round((Date.parse(until) - now) / 1000));
  const minutes = Math.floor(seconds / 60);
  const left =
    minutes >= 60
      ? `${Math.floor(minutes / 60)} h ${minutes % 60} min`
      : `${minutes}:${String(seconds % 60).padStart(2, '0')}`;
  return (
    <p role="timer" className={cn('mr-auto tabular-nums', seconds <= 20 ? 'text-warning' : 'text-muted')}>
      {left} left, then it is denied
    </p>
  );
}
