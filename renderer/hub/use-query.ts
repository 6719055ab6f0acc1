import { type DependencyList, useEffect, useEffectEvent, useState } from 'react';
import type { Problem } from '../../app/api/trpc.ts';
import { problemOf } from './api.ts';
import { useHubStore } from './store.ts';

/** Runs `work` now, when a key changes, and after a reconnection. Its signal aborts when the run is outdated. */
export function useHubEffect(work: (signal: AbortSignal) => Promise<void>, keys: DependencyList): Problem | undefined {
  const [problem, setProblem] = useState<Problem>();
  const run = useEffectEvent(work);
  const trigger = JSON.stringify([useHubStore(({ connection }) => connection), ...keys]);
  useEffect(() => {
    const controller = new AbortController();
    setProblem(undefined);
    run(controller.signal).catch((error) => controller.signal.aborted || setProblem(problemOf(error)));
    return () => controller.abort();
  }, [trigger]);
  return problem;
}

/** The last answer stays while the next is fetched, so that nothing flickers. */
export function useQuery<T>(
  fetch: (signal: AbortSignal) => Promise<T>,
  keys: DependencyList,
): { data?: T; problem?: Problem } {
  const [data, setData] = useState<T>();
  const problem = useHubEffect(async (signal) => {
    const answer = await fetch(signal);
    if (!signal.aborted) setData(answer);
  }, keys);
  return { data, problem };
}
