import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Outcome } from '../../../../app/activity/call-record.ts';
import type { StepReport } from '../../../../app/automation/workflows/run.ts';
import type { Definition } from '../../../../app/automation/workflows/workflow.ts';
import { Badge } from '../../../ui/badge.tsx';
import { Card } from '../../../ui/card.tsx';
import { Fold } from '../../../ui/fold.tsx';
import { shorten } from '../../../ui/format.ts';
import { JsonView } from '../../../ui/json-view.tsx';
import { LongText } from '../../../ui/long-text.tsx';
import { OutcomeLabel } from '../../activity/outcome.tsx';
import { describeArguments } from '../automation-row.tsx';
import { causeIn, type WorkflowRun } from './runs.ts';

const OUTCOMES: Record<Exclude<StepReport['status'], 'not-run'>, Outcome> = {
  running: 'running',
  done: 'ok',
  failed: 'error',
  refused: 'refused',
  cancelled: 'cancelled',
};

/** A workflow's steps, with how each stands in a run. */
export function StepList({ steps, run }: { steps: Definition['steps']; run: WorkflowRun | undefined }): ReactNode {
  return (
    <Card className="p-0">
      <ol className="divide-y">
        {steps.map(({ id, tool, arguments: given, alongside }, index) => {
          const { status = 'not-run', callId, result, error } = run?.steps.find(({ name }) => name === id) ?? {};
          return (
            <li key={id} aria-label={`Step ${id}`} className="flex items-start gap-3 p-4">
              <span className="grid size-5 shrink-0 place-items-center rounded-full bg-hover text-xs tabular-nums">
                {index + 1}
              </span>
              <div className="wrap-anywhere flex min-w-0 flex-1 flex-col gap-1">
                <div className="flex flex-wrap items-center gap-x-2">
                  <h3 className="font-medium">{id}</h3>
                  {alongside && <Badge>Side by side with step {index}</Badge>}
                </div>
                <p className="font-mono text-xs/5">
                  {tool} <span className="text-muted">{shorten(describeArguments(given), 400)}</span>
                </p>
                {error && (
                  <p className="whitespace-pre-line text-danger text-xs/5">
                    <LongText text={causeIn(error)} initial={400} />
                  </p>
                )}
                {result !== undefined && (
                  <Fold label="Result">
                    <JsonView value={result} label={`result of ${id}`} />
                  </Fold>
                )}
              </div>
              {status === 'not-run' ? (
                run && <span className="text-muted">{run.state === 'running' ? 'To come' : 'Not run'}</span>
              ) : (
                <Link href={`/activity/${callId ?? ''}`} className="rounded-sm hover:underline">
                  <OutcomeLabel outcome={OUTCOMES[status]} callId={callId} />
                </Link>
              )}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
