import type { ReactNode } from 'react';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useQuery } from '../../hub/use-query.ts';
import { CodeBlock } from '../../ui/code-block.tsx';

/** The entry that makes a client start the bridge, and log its calls under `name`. */
export function ConfigEntry({ name }: { name: string }): ReactNode {
  const { data, problem } = useQuery((signal) => api.clients.entry.query({ name }, { signal }), [name]);
  if (problem) return <ProblemNotice problem={problem} />;
  return data && <CodeBlock label="entry" code={JSON.stringify({ mcpServers: { patchbay: data } }, null, 2)} />;
}
