import { useState } from 'react';
import type { Problem } from '../../../app/api/trpc.ts';
import { api, type Outputs } from '../../hub/api.ts';
import { useAction } from '../../hub/use-action.ts';

export interface RegistrySearch {
  /** The latest page, with the entries of those before it. */
  found?: Outputs['catalogue']['searchRegistry'] & { text: string };
  pending: boolean;
  problem?: Problem;
  search(text: string, how?: { cursor?: string; refresh?: boolean }): Promise<void>;
}

/** Asks nothing until `search` is called. */
export function useRegistry(): RegistrySearch {
  const [found, setFound] = useState<RegistrySearch['found']>();
  const { run, pending, problem } = useAction<Parameters<RegistrySearch['search']>>(async (text, how = {}) => {
    const earlier = how.cursor ? found : undefined;
    if (text !== found?.text) setFound(undefined);
    const page = await api.catalogue.searchRegistry.mutate({ search: text, ...how });
    const byName = new Map([...(earlier?.entries ?? []), ...page.entries].map((entry) => [entry.name, entry]));
    setFound({
      ...page,
      text,
      entries: [...byName.values()],
      unreadable: page.unreadable + (earlier?.unreadable ?? 0),
    });
  });
  return { found, pending, problem, search: run };
}
