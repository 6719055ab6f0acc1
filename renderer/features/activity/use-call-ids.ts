import { useState } from 'react';
import type { CallFilter } from '../../../app/activity/call-record.ts';
import type { Problem } from '../../../app/api/trpc.ts';
import { api } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { sameJson } from '../../ui/json.ts';

const REST_MS = 100;
const SHOW_EVERY_MS = 150;

export interface CallIds {
  /** Newest first. */
  ids: number[];
  /** The filter that they match, which lags behind a new one until its first answer. */
  filter?: CallFilter;
  /** False while older calls are still being searched. */
  complete: boolean;
  problem?: Problem;
}

/** The log is searched once. After that, the hub is asked only about the calls that change. */
export function useCallIds(filter: CallFilter): CallIds {
  const [found, setFound] = useState<CallIds>({ ids: [], complete: false });
  const problem = useHubEffect(
    async (signal) => {
      const changes = changedCalls(signal, REST_MS);
      let ids: number[] = [];
      let shownAt = 0;
      const show = (complete: boolean): void => {
        shownAt = performance.now();
        if (!signal.aborted) setFound({ ids: [...ids], filter, complete });
      };
      for await (const piece of await api.calls.matches.query({ filter }, { signal })) {
        ids.push(...piece);
        if (performance.now() - shownAt > SHOW_EVERY_MS) show(false);
      }
      show(true);
      for await (const calls of changes) {
        const asked = calls.map(({ id }) => id);
        const pieces = await api.calls.matches.query({ filter: { ...filter, ids: asked } }, { signal });
        const next = withVerdicts(ids, asked, (await Array.fromAsync(pieces)).flat());
        if (next === ids) continue;
        ids = next;
        show(true);
      }
    },
    [filter],
  );
  return { ...found, complete: found.complete && sameJson(found.filter, filter), problem };
}

/** Of the ids that were asked about, keeps those that match. Gives `ids` itself when that changes nothing. */
function withVerdicts(ids: number[], asked: number[], matching: number[]): number[] {
  const oldest = asked.reduce((a, b) => Math.min(a, b));
  const end = ids.findIndex((id) => id < oldest);
  const before = end < 0 ? ids : ids.slice(0, end);
  const after = new Set(before).difference(new Set(asked)).union(new Set(matching));
  if (after.size === before.length && before.every((id) => after.has(id))) return ids;
  return [...after].sort((a, b) => b - a).concat(ids.slice(before.length));
}
