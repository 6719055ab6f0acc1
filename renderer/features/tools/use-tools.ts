import type { Problem } from '../../../app/api/trpc.ts';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api } from '../../hub/api.ts';
import { useQuery } from '../../hub/use-query.ts';
import { useRulesRevision } from '../rules/use-rules.ts';

/** Every tool, offered or not, with what the rules say for one client or for everyone. */
export function useTools(client?: string): { tools?: ToolView[]; problem?: Problem } {
  const { data, problem } = useQuery(
    (signal) => api.tools.list.query({ client }, { signal }) as Promise<ToolView[]>,
    [useRulesRevision(), client],
  );
  return { tools: data, problem };
}
