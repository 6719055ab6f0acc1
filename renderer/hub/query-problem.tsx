import type { ReactNode } from 'react';
import type { Problem } from '../../app/api/trpc.ts';
import { ProblemNotice } from './problem-notice.tsx';
import { useHubStore } from './store.ts';

/** Why a screen could not fetch what it shows. A lost hub is left to the frame's banner. */
export function QueryProblem({ problem }: { problem: Problem | undefined }): ReactNode {
  const isLive = useHubStore(({ link }) => link === 'live');
  if (!problem || !isLive) return null;
  return (
    <div className="p-4">
      <ProblemNotice problem={problem} />
    </div>
  );
}
