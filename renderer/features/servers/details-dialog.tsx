import { RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { nextStepInWindow, useAction } from '../../hub/use-action.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { formatCount } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { exactCommand, STATES, summaryOf } from './describe.ts';
import { openServerDialog } from './store.ts';

const KEPT_LINES = 1000;
const TRANSPORTS = { stdio: 'stdio', http: 'Streamable HTTP', sse: 'SSE' };

export function DetailsDialog({ server, onClose }: { server: ServerView; onClose(): void }): ReactNode {
  const { id, state, source, about, transport, pids, failure, warnings } = server;
  const restart = useAction(() => api.servers.restart.mutate({ id }));
  const offers = [
    formatCount(server.tools, 'tool'),
    formatCount(server.prompts, 'prompt'),
    formatCount(server.resources, 'resource'),
  ];

  function edit(): void {
    onClose();
    openServerDialog({ type: 'edit', server });
  }

  return (
    <Dialog
      size="lg"
      title={id}
      onClose={onClose}
      footer={
        <>
          <Button onClick={edit}>Edit</Button>
          <Button icon={RotateCw} disabled={!server.enabled} pending={restart.pending} onClick={() => restart.run()}>
            Restart
          </Button>
        </>
      }
    >
      <FactList
        facts={{
          Status: (
            <>
              <StatusDot status={STATES[state].status} className="mr-1.5 align-[-1px]" />
              {STATES[state].label}
              {pids.length > 0 && <span className="text-muted"> as process {pids.join(', ')}</span>}
            </>
          ),
          Command: source.type === 'command' && <code className="text-xs">{exactCommand(source, server.secrets)}</code>,
          URL: source.type === 'url' && <code className="text-xs">{summaryOf(source)}</code>,
          Software: about && `${about.name} ${about.version}`,
          Protocol: about && `MCP ${about.revision}${transport ? ` over ${TRANSPORTS[transport]}` : ''}`,
          Offers: about && offers.join(', '),
        }}
      />
      {failure && (
        <Notice tone="danger" title={failure.reason}>
          {nextStepInWindow(failure)}
        </Notice>
      )}
      {[...new Set(warnings)].map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <ProblemNotice problem={restart.problem} />
      {source.type !== 'url' && <LiveStderr id={id} />}
    </Dialog>
  );
}

function LiveStderr({ id }: { id: string }): ReactNode {
  const [lines, setLines] = useState<string[]>([]);
  const problem = useHubEffect(
    async (signal) => {
      let kept: string[] = [];
      for await (const more of await api.servers.stderr.query({ id, follow: true }, { signal })) {
        kept = [...kept, ...more].slice(-KEPT_LINES);
        setLines(kept);
      }
    },
    [id],
  );
  return (
    <div className="flex flex-col gap-1.5">
      <h3 className="font-medium">
        Stderr <span className="ml-1 font-normal text-muted text-xs">live, with secrets masked</span>
      </h3>
      <ProblemNotice problem={problem} />
      {lines.length > 0 ? (
        <CodeBlock follow label="stderr" code={lines.join('\n')} className="h-[34vh]" />
      ) : (
        <p className="grid h-[34vh] max-h-80 place-items-center rounded-lg border bg-sunken text-muted">
          Nothing yet. What the server writes appears here.
        </p>
      )}
    </div>
  );
}
