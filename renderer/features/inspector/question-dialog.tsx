import { lazy, type ReactNode, Suspense } from 'react';
import { useHub, useHubStore } from '../../hub/store.ts';
import { Pane } from '../../ui/pane.tsx';

const Answer = lazy(async () => ({ default: (await import('./questions/answer.tsx')).Answer }));

/** Puts servers' questions to the person, one at a time, on whichever screen is open. */
export function QuestionDialog(): ReactNode {
  const [question, ...others] = useHub((state) => state.questions);
  const isLive = useHubStore(({ link }) => link === 'live');
  // With the hub lost, the dialog could be neither answered nor closed.
  if (!question || !isLive) return null;
  return (
    <Pane key={question.id} name="A server’s question">
      <Suspense>
        <Answer question={question} waiting={others.length} />
      </Suspense>
    </Pane>
  );
}
