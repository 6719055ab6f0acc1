import { CircleStop } from 'lucide-react';
import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import type { ErrorObject } from '../../../app/protocol/messages.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { ContentBlocks } from '../../ui/content/content-blocks.tsx';
import { ToolResult } from '../../ui/content/tool-result.tsx';
import { Part } from '../../ui/detail-pane.tsx';
import { ExternalLink } from '../../ui/external-link.tsx';
import { formatDuration, shorten } from '../../ui/format.ts';
import { asArray, asString, type JsonObject, own } from '../../ui/json.ts';
import { JsonView } from '../../ui/json-view.tsx';
import { LongText } from '../../ui/long-text.tsx';
import { Notice } from '../../ui/notice.tsx';
import { ProgressReport } from '../../ui/progress-report.tsx';
import { ScrollBox } from '../../ui/scroll-box.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import type { Tone } from '../../ui/tone.ts';
import { BlockedNotice, blockedBy } from '../rules/blocked-notice.tsx';
import type { Ending } from './exchange.ts';
import { resourcePath } from './paths.ts';
import { type Run, reading, resourceKey, send, useRuns } from './requests.ts';

const VIEWS = [
  { value: 'rendered', label: 'Rendered' },
  { value: 'raw', label: 'Raw' },
] as const;

/** It follows the run by itself, so that progress does not draw the form again. */
export function LastRun({ id }: { id: string }): ReactNode {
  const run = useRuns((runs) => runs.get(id));
  return run && <RunView run={run} />;
}

function RunView({ run: { startedAt, progress, log, ending, cancel } }: { run: Run }): ReactNode {
  const [view, setView] = useState<'rendered' | 'raw'>('rendered');
  const top = useRef<HTMLDivElement>(null);
  const isRunning = !ending;
  // Under a long form the answer would arrive out of sight.
  useEffect(() => {
    if (isRunning) top.current?.scrollIntoView({ block: 'nearest' });
  }, [isRunning]);

  const raw = ending?.type === 'result' ? ending.result : ending?.type === 'error' ? ending.error : undefined;
  const aside = (
    <>
      <span role="status" className="flex items-center gap-2 text-muted text-xs tabular-nums">
        {ending && <Verdict ending={ending} />}
        {ending && formatDuration(ending.durationMs)}
      </span>
      {isRunning && (
        <Button size="sm" icon={CircleStop} onClick={cancel} className="ml-auto">
          Cancel
        </Button>
      )}
      {raw && (
        <Segmented
          label="Show the result"
          size="sm"
          value={view}
          onChange={setView}
          options={VIEWS}
          className="ml-auto"
        />
      )}
    </>
  );
  return (
    <section aria-label="Result" className="relative flex min-h-44 flex-col gap-4 border-t pt-4 pb-6">
      <div ref={top} className="pointer-events-none absolute top-0 h-44" />
      <Part key={startedAt} title={ending ? 'Result' : 'Running'} aside={aside}>
        {!ending && <ProgressReport progress={progress} />}
        {ending && (raw && view === 'raw' ? <JsonView value={raw} label="result" /> : <Rendered ending={ending} />)}
      </Part>
      {log.length > 0 && (
        <Part title="Log messages">
          <LogEntries log={log} />
        </Part>
      )}
    </section>
  );
}

function Verdict({ ending }: { ending: Ending }): ReactNode {
  if (ending.type === 'cancelled') return <Badge>Cancelled</Badge>;
  if (ending.type === 'result' && blockedBy(ending.result)) return <Badge tone="warning">Blocked</Badge>;
  const succeeded = ending.type === 'result' && !ending.result.isError;
  return succeeded ? <Badge tone="success">Succeeded</Badge> : <Badge tone="danger">Failed</Badge>;
}

function Rendered({ ending }: { ending: Ending }): ReactNode {
  const [, navigate] = useLocation();
  function open(uri: string): void {
    void send(resourceKey(uri), reading(uri));
    navigate(resourcePath(uri));
  }
  switch (ending.type) {
    case 'cancelled':
      return <p className="text-muted">The server was told to stop. What it had already done is not undone.</p>;
    case 'lost':
      return (
        <Notice tone="danger" title={ending.reason}>
          The request may have run, so check before you repeat it.
        </Notice>
      );
    case 'error':
      return <ProtocolError error={ending.error} />;
    case 'result': {
      const by = blockedBy(ending.result);
      if (by) return <BlockedNotice title="Blocked, so nothing ran" by={by} />;
      const { content, contents, messages } = ending.result;
      const blocks = content ? [] : asArray(contents ?? messages);
      if (blocks.length > 0) return <ContentBlocks blocks={blocks} onOpen={open} />;
      return <ToolResult result={ending.result} onOpen={open} />;
    }
  }
}

function ProtocolError({ error: { code, message, data } }: { error: ErrorObject }): ReactNode {
  // A server can refuse a request until the person has visited these.
  const visits = asArray(own(data, 'elicitations')).slice(0, 10);
  return (
    <>
      <Notice tone="danger" title={`The request failed with error ${code}`}>
        <LongText text={String(message)} initial={2000} />
      </Notice>
      {visits.map((visit, index) => (
        <Notice key={index} tone="accent" title={shorten(asString(own(visit, 'message')) ?? 'Open this link', 300)}>
          <ExternalLink href={asString(own(visit, 'url'))} />
        </Notice>
      ))}
      {data !== undefined && visits.length === 0 && <JsonView value={data} label="error data" />}
    </>
  );
}

const LogEntries = memo(function LogEntries({ log }: { log: JsonObject[] }): ReactNode {
  return (
    <div className="flex max-h-64 flex-col rounded-lg border bg-sunken">
      <ScrollBox label="Log messages" className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-1.5 px-3 py-2.5">
        {log.map(({ level, logger, data }, index) => (
          <div key={index} className="contents">
            <Badge tone={toneOf(level)}>{shorten(String(level), 12)}</Badge>
            <span className="wrap-anywhere whitespace-pre-wrap font-mono text-xs/5">
              {typeof logger === 'string' && <span className="text-muted">{shorten(logger, 60)} </span>}
              <LongText text={asString(data) ?? JSON.stringify(data) ?? ''} initial={500} />
            </span>
          </div>
        ))}
      </ScrollBox>
    </div>
  );
});

function toneOf(level: unknown): Tone {
  if (level === 'warning') return 'warning';
  return ['error', 'critical', 'alert', 'emergency'].includes(String(level)) ? 'danger' : 'neutral';
}
