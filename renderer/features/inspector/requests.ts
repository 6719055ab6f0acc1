import { create } from 'zustand';
import type { Progress } from '../../../app/protocol/definitions.ts';
import type { JsonObject } from '../../ui/json.ts';
import { type Ending, exchange } from './exchange.ts';

/** Each holds one of the six connections that a browser allows to the hub. */
export const MOST_RUNNING = 2;
const MOST_ENDED = 10;
const MOST_LOG_ENTRIES = 200;

export interface McpRequest {
  method: 'tools/call' | 'resources/read' | 'prompts/get';
  params: JsonObject;
}

export interface Run {
  /** Tells one run of a request from the next. */
  startedAt: number;
  progress?: Partial<Progress>;
  log: JsonObject[];
  /** Absent while it runs. */
  ending?: Ending & { durationMs: number };
  cancel(): void;
}

/** The last run of each form. They live outside the screen, so that leaving it cancels nothing. */
export const useRuns = create<ReadonlyMap<string, Run>>(() => new Map());

function countRunning(runs: ReadonlyMap<string, Run>): number {
  return [...runs.values()].filter(({ ending }) => !ending).length;
}

export function canSend(key: string, runs = useRuns.getState()): boolean {
  const last = runs.get(key);
  return (!last || last.ending !== undefined) && countRunning(runs) < MOST_RUNNING;
}

export async function send(key: string, request: McpRequest): Promise<void> {
  if (!canSend(key)) return;
  const controller = new AbortController();
  let run: Run = { startedAt: performance.now(), log: [], cancel: () => controller.abort() };
  const change = (changes: Partial<Run>): void => {
    run = { ...run, ...changes };
    useRuns.setState((runs) => withRun(runs, key, run), true);
  };
  change({});
  const ending = await exchange(request, controller.signal, {
    progress: (progress) => change({ progress }),
    log: (entry) => change({ log: [...run.log, entry].slice(-MOST_LOG_ENTRIES) }),
  });
  change({ ending: { ...ending, durationMs: performance.now() - run.startedAt } });
}

export function reading(uri: string): McpRequest {
  return { method: 'resources/read', params: { uri } };
}

export function resourceKey(uri: string): string {
  return `resource ${uri}`;
}

export function cancelAll(): void {
  for (const run of useRuns.getState().values()) run.cancel();
}

/** A result can be large, so only the latest few are kept. */
function withRun(runs: ReadonlyMap<string, Run>, key: string, run: Run): Map<string, Run> {
  const others = [...runs].filter(([other]) => other !== key);
  const kept = others.filter(([, { ending }], index) => !ending || index >= others.length - MOST_ENDED);
  return new Map([...kept, [key, run]]);
}
