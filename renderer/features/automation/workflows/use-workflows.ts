import type { Problem } from '../../../../app/api/trpc.ts';
import type { WorkflowView } from '../../../../app/automation/workflows/views.ts';
import { api } from '../../../hub/api.ts';
import { useHub } from '../../../hub/store.ts';
import { useQuery } from '../../../hub/use-query.ts';
import { useRulesRevision } from '../../rules/use-rules.ts';

export function useWorkflows(): { data?: WorkflowView[]; problem?: Problem } {
  return useQuery(
    (signal) => api.workflows.list.query(undefined, { signal }) as Promise<WorkflowView[]>,
    [useHub((state) => state.automationRevision), useRulesRevision()],
  );
}
