import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { CallPart } from '../../../app/assistant/conversation.ts';
import type { Approval } from '../../../app/policy/approvals.ts';
import type { Progress } from '../../../app/protocol/definitions.ts';
import { useHub } from '../../hub/store.ts';
import { cn } from '../../ui/cn.ts';
import { ToolResult } from '../../ui/content/tool-result.tsx';
import { shorten } from '../../ui/format.ts';
import { asArray, asString, isObject, own } from '../../ui/json.ts';
import { JsonView } from '../../ui/json-view.tsx';
import { ProgressReport } from '../../ui/progress-report.tsx';
import { OutcomeLabel } from '../activity/outcome.tsx';
import { ApprovalRequest } from '../approvals/approval-request.tsx';
import { useInPlace } from '../approvals/in-place.ts';

interface CallCardProps {
  call: CallPart;
  isInFlight: boolean;
  progress: Progress | undefined;
}

export function CallCard({ call, isInFlight, progress }: CallCardProps): ReactNode {
  const { tool, arguments: given, callId, result, outcome } = call;
  const [isOpen, setOpen] = useState(false);
  const approval = useHub(({ approvals }) =>
    isInFlight && callId !== undefined ? approvals.find((each) => each.callId === callId) : undefined,
  );
  if (approval) return <WaitingCall key={approval.id} approval={approval} />;
  // Progress below 1 is the hub's own, for a call that was waiting for approval.
  const hasProgress = isInFlight && progress !== undefined && (progress.progress >= 1 || progress.total !== undefined);
  return (
    <section aria-label={`Call to ${shorten(tool, 80)}`} className="min-w-0 rounded-lg border bg-surface shadow-card">
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="grid w-full grid-cols-[auto_1fr_auto] items-center gap-x-2 rounded-[inherit] px-2.5 py-2 text-left text-xs/5"
      >
        <ChevronRight className={cn('size-3.5 text-muted transition-transform', isOpen && 'rotate-90')} />
        <code className="truncate">
          <b className="font-semibold">{shorten(tool, 80)}</b>
          {!isOpen && <span className="ml-2 text-muted">{inBrief(given)}</span>}
        </code>
        {outcome || isInFlight ? (
          <OutcomeLabel outcome={outcome ?? 'running'} />
        ) : (
          <span className="text-muted">Next</span>
        )}
        {result && !isOpen && (
          <span
            className={cn(
              'col-span-2 col-start-2 text-muted',
              result.isError ? 'wrap-anywhere line-clamp-2' : 'truncate',
            )}
          >
            {resultInBrief(result)}
          </span>
        )}
      </button>
      {hasProgress && (
        <div className="pr-2.5 pb-2.5 pl-8">
          <ProgressReport progress={progress} />
        </div>
      )}
      {isOpen && (
        <div className="flex flex-col gap-2 border-t p-3">
          <h3 className="font-medium text-muted text-xs">Arguments</h3>
          <JsonView label="arguments" value={given} />
          {result && <h3 className="mt-1 font-medium text-muted text-xs">Result</h3>}
          {result && <ToolResult result={result} />}
          {callId !== undefined && (
            <Link href={`/activity/${callId}`} className="w-fit rounded-sm text-accent text-xs hover:underline">
              Show in Activity
            </Link>
          )}
        </div>
      )}
    </section>
  );
}

function WaitingCall({ approval }: { approval: Approval }): ReactNode {
  return (
    <section
      ref={useInPlace(approval.id)}
      aria-label="Waiting for your approval"
      className="rounded-lg border border-attention bg-surface p-3 shadow-card"
    >
      <ApprovalRequest approval={approval} />
    </section>
  );
}

function inBrief(value: unknown): string {
  if (!isObject(value)) return shorten(JSON.stringify(value), 200);
  const pairs = Object.entries(value).map(([name, each]) => `${name}: ${JSON.stringify(each)}`);
  return shorten(pairs.join(', '), 200);
}

function resultInBrief({ content, structuredContent, isError }: Record<string, unknown>): string {
  if (isObject(structuredContent) && !isError) return inBrief(structuredContent);
  const blocks = asArray(content).map((block) => asString(own(block, 'text')) ?? `[${asString(own(block, 'type'))}]`);
  return shorten(blocks.join(' '), 300);
}
