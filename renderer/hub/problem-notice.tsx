import { type ReactNode, useEffect, useRef } from 'react';
import type { Problem } from '../../app/api/trpc.ts';
import { Notice } from '../ui/notice.tsx';
import { nextStepInWindow } from './use-action.ts';

/** Scrolls into view, since in a long form it may appear far from the button that was pressed. */
export function ProblemNotice({ problem }: { problem: Problem | undefined }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (problem) box.current?.scrollIntoView({ block: 'nearest' });
  }, [problem]);
  if (!problem) return null;
  return (
    <div ref={box} className="scroll-my-5">
      <Notice tone="danger" title={problem.reason}>
        {nextStepInWindow(problem)}
      </Notice>
    </div>
  );
}
