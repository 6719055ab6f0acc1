import type { Problem } from '../../../app/api/trpc.ts';
import { api, type Outputs } from '../../hub/api.ts';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';

export type Policy = Outputs['rules']['list'];
export type ClientAccess = Outputs['rules']['clients'][number];

/** Changes whenever what the rules say of the tools may have. */
export function useRulesRevision(): string {
  return useHub(({ revision, inventoryRevision }) => `${revision} ${inventoryRevision}`);
}

export function usePolicy(): { data?: Policy; problem?: Problem } {
  return useQuery((signal) => api.rules.list.query(undefined, { signal }), [useRulesRevision()]);
}

export function useClientAccess(): { data?: ClientAccess[]; problem?: Problem } {
  const connected = useHub((state) => state.connectedClients);
  return useQuery((signal) => api.rules.clients.query(undefined, { signal }), [useRulesRevision(), connected]);
}
