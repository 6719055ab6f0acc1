import { useEffect, useReducer } from 'react';
import { useRoute } from 'wouter';
import { create } from 'zustand';
import type { Problem } from '../../../app/api/trpc.ts';
import { api, type Outputs } from '../../hub/api.ts';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';

export type Client = Outputs['clients']['list'][number];

/** The clients that Patchbay can install into. The sidebar and the first run read it too. */
export const useClientsStore = create<{ clients?: Client[]; problem?: Problem }>(() => ({}));

/** Keeps the store current. Configs are edited in other programs, so it also looks on each return to them. */
export function useFollowClients(): void {
  const revision = useHub((state) => state.revision);
  const [isShown] = useRoute('/clients');
  const [returns, countReturn] = useReducer((count: number) => count + 1, 0);
  const { data: clients, problem } = useQuery(
    (signal) => api.clients.list.query(undefined, { signal }),
    [revision, returns, isShown],
  );

  useEffect(() => useClientsStore.setState({ clients, problem }), [clients, problem]);
  useEffect(() => {
    addEventListener('focus', countReturn);
    return () => removeEventListener('focus', countReturn);
  }, []);
}

export async function reloadClients(): Promise<void> {
  useClientsStore.setState({ clients: await api.clients.list.query() });
}
