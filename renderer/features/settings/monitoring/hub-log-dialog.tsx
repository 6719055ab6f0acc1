import type { ReactNode } from 'react';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useQuery } from '../../../hub/use-query.ts';
import { CodeBlock } from '../../../ui/code-block.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { formatTime } from '../../../ui/format.ts';

export function HubLogDialog({ onClose }: { onClose(): void }): ReactNode {
  const { data = [], problem } = useQuery((signal) => api.monitoring.hubLog.query({ limit: 500 }, { signal }), []);
  const lines = data.map(({ time, level, msg, stack }) => `${formatTime(time)}  ${level.padEnd(5)}  ${stack ?? msg}`);
  return (
    <Dialog title="Hub log" description="The end of logs/hub.log in the home folder." size="lg" onClose={onClose}>
      <ProblemNotice problem={problem} />
      <CodeBlock follow label="hub log" code={lines.join('\n')} />
    </Dialog>
  );
}
