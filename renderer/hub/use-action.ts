import { useState } from 'react';
import { toast } from 'sonner';
import type { Problem } from '../../app/api/trpc.ts';
import { problemOf } from './api.ts';

interface Action<Args extends unknown[]> {
  /** Never rejects. */
  run(...args: Args): Promise<void>;
  pending: boolean;
  /** Why the last run failed. */
  problem: Problem | undefined;
}

/** A change that a person asks for, with what a button and its form need to show. */
export function useAction<Args extends unknown[]>(work: (...args: Args) => Promise<unknown>): Action<Args> {
  const [{ pending, problem }, setOutcome] = useState<{ pending: boolean; problem?: Problem }>({ pending: false });
  async function run(...args: Args): Promise<void> {
    if (pending) return;
    setOutcome({ pending: true });
    try {
      await work(...args);
      setOutcome({ pending: false });
    } catch (error) {
      setOutcome({ pending: false, problem: problemOf(error) });
    }
  }
  return { run, pending, problem };
}

/** For a change with no form of its own, such as a switch: a failure shows as a toast. */
export async function orToast(change: Promise<unknown>): Promise<void> {
  try {
    await change;
  } catch (error) {
    const problem = problemOf(error);
    toast.error(problem.reason, { description: nextStepInWindow(problem) });
  }
}

/** Leaves out advice to type a command, since the window has a control for each. */
export function nextStepInWindow({ nextStep }: Problem): string | undefined {
  return /"patchbay |--set |--secret /.test(nextStep) ? undefined : nextStep;
}
