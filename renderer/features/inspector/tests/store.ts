import { create } from 'zustand';
import type { SavedRequest } from '../../../../app/activity/saved-requests.ts';
import type { Problem } from '../../../../app/api/trpc.ts';
import type { Outcome } from '../../../../app/check/suite/run-suite.ts';
import { api, problemOf } from '../../../hub/api.ts';

export interface Suite {
  name: string;
  requests: SavedRequest[];
}

interface Run {
  /** The outcomes say nothing about a suite that has changed since. */
  suite: Suite;
  outcomes: Outcome[];
  /** What the running test last reported. */
  message?: string;
  junit?: string;
  /** Present while it runs. */
  stop?(): void;
}

/** Outside the screen, so that leaving it stops nothing. With no `file`, the suite is that of the saved requests. */
export const useTests = create<{ file?: Suite; run?: Run; problem?: Problem }>(() => ({}));

export async function openSuite(file: File): Promise<void> {
  try {
    const base64 = btoa(
      Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''),
    );
    const requests = await api.checks.readSuite.query({ name: file.name, base64 });
    useTests.setState({ file: { name: file.name, requests } }, true);
  } catch (error) {
    useTests.setState({ problem: problemOf(error) });
  }
}

export function closeSuite(): void {
  useTests.setState({}, true);
}

export async function runSuite(suite: Suite): Promise<void> {
  const controller = new AbortController();
  let run: Run = { suite, outcomes: [], stop: () => controller.abort() };
  const change = (changes: Partial<Run>): void => {
    run = { ...run, ...changes };
    useTests.setState({ run });
  };
  useTests.setState({ run, problem: undefined });
  try {
    const input = { client: 'inspector', suite: suite.name, requests: suite.requests } as const;
    for await (const event of await api.checks.run.mutate(input, { signal: controller.signal })) {
      if (event.type === 'progress') change({ message: event.progress.message });
      else if (event.type === 'outcome') change({ outcomes: [...run.outcomes, event.outcome], message: undefined });
      else change({ junit: event.junit });
    }
  } catch (error) {
    if (!controller.signal.aborted) useTests.setState({ problem: problemOf(error) });
  }
  change({ stop: undefined });
}
