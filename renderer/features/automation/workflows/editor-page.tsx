import type { ReactNode } from 'react';
import type { Definition } from '../../../../app/automation/workflows/workflow.ts';
import { api } from '../../../hub/api.ts';
import { QueryProblem } from '../../../hub/query-problem.tsx';
import { useQuery } from '../../../hub/use-query.ts';
import { useQueryParams } from '../../../ui/query-params.ts';
import { Screen } from '../../../ui/screen.tsx';
import { useTools } from '../../tools/use-tools.ts';
import { WorkflowEditor } from './workflow-editor.tsx';

const BLANK: Definition = { name: '', description: '', inputs: {}, steps: [{ id: 'step', tool: '', arguments: {} }] };

/** Edits the workflow `name`. Without one it starts afresh, or from the `calls` or the `copy` in the query. */
export function EditorPage({ name }: { name?: string }): ReactNode {
  const { calls, copy } = useQueryParams();
  const address = JSON.stringify([name, calls, copy]);
  const { tools } = useTools('window');
  const { data, problem } = useQuery(async () => ({ address, initial: await startOf(name ?? copy, calls) }), [address]);
  if (tools && data?.address === address) {
    const initial = copy ? { ...data.initial, name: '' } : data.initial;
    return <WorkflowEditor key={address} address={address} initial={initial} isNew={!name} tools={tools} />;
  }
  return (
    <Screen title={name ? `Edit ${name}` : 'New workflow'}>
      <QueryProblem problem={problem} />
    </Screen>
  );
}

async function startOf(name: string | undefined, calls: string | undefined): Promise<Definition> {
  if (name) return (await api.workflows.get.query({ name })).definition;
  return calls ? api.workflows.fromCalls.query({ ids: calls.split(',').map(Number) }) : BLANK;
}
