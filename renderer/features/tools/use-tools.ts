import type { Problem } from '../../../app/api/trpc.ts';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api } from '../../hub/api.ts';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';

/** Every tool, offered or not, fetched again when the inventory changes. */
export function useTools(): { tools?: ToolView[]; problem?: Problem } {
  const { data, problem } = useQuery(
    (signal) => api.tools.list.query(undefined, { signal }) as Promise<ToolView[]>,
    [useHub((state) => state.inventoryRevision)],
  );
  return { tools: data, problem };
}
