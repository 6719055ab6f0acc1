import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api } from '../../hub/api.ts';
import { useQuery } from '../../hub/use-query.ts';
import { buttonClass } from '../../ui/button.tsx';
import { formatTime } from '../../ui/format.ts';
import { asObject } from '../../ui/json.ts';
import { Notice } from '../../ui/notice.tsx';
import { ToolBench } from './tool-bench.tsx';

/** What the log holds in place of a stored secret. */
const MASK = '[secret]';

/** A tool's form, filled in from a logged call. Give it the call's id as its `key`. */
export function Replay({ tool, callId }: { tool: ToolView; callId: number }): ReactNode {
  const { data: call, problem } = useQuery((signal) => api.calls.get.query({ id: callId }, { signal }), [callId]);
  if (!call) {
    const notice = (
      <Notice tone="warning" title={problem?.reason}>
        Fill in the arguments yourself.
      </Notice>
    );
    return problem && <ToolBench tool={tool} id={`tool ${tool.name}`} notices={notice} />;
  }

  const isMasked = (values: unknown): boolean => JSON.stringify(values).includes(MASK);
  const wasMasked = !call.argumentsCut && isMasked(call.arguments);
  const notice = (
    <Notice
      tone={!call.payloadsKept || call.argumentsCut || wasMasked ? 'warning' : 'accent'}
      title={`Replay of a call by ${call.client} at ${formatTime(call.at)}`}
      action={
        <Link href={`/activity/${call.id}`} className={buttonClass({ size: 'sm' })}>
          Show call
        </Link>
      }
    >
      {!call.payloadsKept && 'Its arguments were not kept, since payload logging was off. Fill them in again.'}
      {call.argumentsCut && 'Its arguments were cut, since the log keeps only the first 64 KB. Fill them in again.'}
      {wasMasked && `A secret in its arguments was masked. Put the real value in place of ${MASK}.`}
    </Notice>
  );
  return (
    <ToolBench
      tool={tool}
      id={`call ${call.id} ${tool.name}`}
      given={!call.payloadsKept || call.argumentsCut ? undefined : asObject(call.arguments)}
      doubt={(values) => (wasMasked && isMasked(values) ? `The arguments still hold ${MASK}.` : undefined)}
      notices={notice}
    />
  );
}
