import { CircleStop, ListFilter, ScanSearch } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { CallRecord } from '../../../app/activity/call-record.ts';
import { api } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { Button, buttonClass, IconButton } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { ToolResult } from '../../ui/content/tool-result.tsx';
import { CopyButton } from '../../ui/copy-button.tsx';
import { DetailPane, Part } from '../../ui/detail-pane.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { formatTime, shorten } from '../../ui/format.ts';
import { prettyJson } from '../../ui/json.ts';
import { JsonView } from '../../ui/json-view.tsx';
import { LongText } from '../../ui/long-text.tsx';
import { Notice } from '../../ui/notice.tsx';
import { ProgressReport } from '../../ui/progress-report.tsx';
import { changeQuery } from '../../ui/query-params.ts';
import { toolPath } from '../inspector/paths.ts';
import { Decisions, useApprovalOf } from './decisions.tsx';
import { OutcomeLabel } from './outcome.tsx';
import { cancelCall, Duration } from './running.tsx';

export function CallDetail({ id, onClose }: { id: number; onClose(): void }): ReactNode {
  const [fetched, setFetched] = useState<CallRecord>();
  const problem = useHubEffect(
    async (signal) => {
      const changes = changedCalls(signal, 100);
      const load = async (): Promise<void> => setFetched(await api.calls.get.query({ id }, { signal }));
      await load();
      for await (const calls of changes) if (calls.some((call) => call.id === id)) await load();
    },
    [id],
  );
  // The last call stays while the next is fetched, so that stepping through the log does not flicker.
  const call = problem && fetched?.id !== id ? undefined : fetched;
  return (
    <DetailPane
      label="Call details"
      title={call ? shorten(call.tool, 200) : `Call ${id}`}
      subject={call?.id ?? id}
      onClose={onClose}
      footer={call && <Actions call={call} />}
    >
      {call && <Details call={call} />}
      {!call && problem && (
        <Notice tone="warning" title={problem.reason}>
          {problem.code === 'UNKNOWN_CALL' ? 'Old calls are dropped. Pick another from the list.' : problem.nextStep}
        </Notice>
      )}
    </DetailPane>
  );
}

function Details({ call }: { call: CallRecord }): ReactNode {
  const { outcome, error, result } = call;
  const approval = useApprovalOf(call.id);
  return (
    <>
      <FactList
        facts={{
          Outcome: (
            <OutcomeLabel
              callId={call.id}
              outcome={outcome}
              textClassName={outcome === 'ok' ? 'text-ink' : undefined}
            />
          ),
          Client: call.client,
          Server: call.server,
          Started: formatTime(call.at),
          Duration: <Duration call={call} />,
        }}
      />
      {approval && (
        <Notice
          tone="warning"
          action={
            <Link href={`/rules/approvals/${approval}`} className={buttonClass({ size: 'sm' })}>
              Review
            </Link>
          }
        >
          It runs only if you approve it.
        </Notice>
      )}
      {outcome === 'running' && !approval && (
        <div className="grid grid-cols-[minmax(0,1fr)_auto] items-center gap-4">
          <ProgressReport progress={call.progress} />
          <Button size="sm" icon={CircleStop} onClick={() => cancelCall(call.id)}>
            Cancel
          </Button>
        </div>
      )}
      {error && (
        <Notice tone={outcome === 'error' ? 'danger' : outcome === 'refused' ? 'warning' : 'neutral'}>
          <LongText text={error} initial={300} />
        </Notice>
      )}
      <Decisions decisions={call.decisions} />
      <Part title="Arguments">
        {!call.payloadsKept ? (
          <p className="text-muted">
            Payload logging was off for {call.server ? 'this server' : 'a server that it may have been meant for'}, so
            the log has no arguments and no result.
          </p>
        ) : call.argumentsCut ? (
          <CutPayload text={call.arguments} label="arguments" />
        ) : (
          <JsonView value={call.arguments} label="arguments" />
        )}
      </Part>
      {result !== null && (
        <Part title="Result">
          {call.resultCut ? <CutPayload text={result} label="result" /> : <ToolResult result={result} />}
        </Part>
      )}
    </>
  );
}

function CutPayload({ text, label }: { text: unknown; label: string }): ReactNode {
  return (
    <>
      <p className="text-muted text-xs">The log keeps only the first 64 KB.</p>
      <CodeBlock code={String(text)} label={label} />
    </>
  );
}

function Actions({ call }: { call: CallRecord }): ReactNode {
  return (
    <>
      <Link href={toolPath(call.tool, { call: String(call.id) })} className={buttonClass({ variant: 'primary' })}>
        <ScanSearch />
        Open in inspector
      </Link>
      <IconButton
        icon={ListFilter}
        size="sm"
        label="Show only this tool’s calls"
        onClick={() => changeQuery({ tool: call.tool })}
        className="ml-auto"
      />
      <CopyButton text={() => prettyJson(call)} label="Copy the call as JSON" />
    </>
  );
}
