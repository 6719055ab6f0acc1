import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { Question } from '../../../../app/upstream/questions.ts';
import { api, problemOf } from '../../../hub/api.ts';
import { formatCount } from '../../../ui/format.ts';
import type { JsonObject } from '../../../ui/json.ts';
import { FormQuestion, LinkQuestion } from './elicitation.tsx';
import { SamplingQuestion } from './sampling.tsx';

export function Answer({ question, waiting }: { question: Question; waiting: number }): ReactNode {
  // Each state of the hub brings a new copy, which would rebuild the form.
  const [{ id, server, method, params, client }] = useState(question);
  const [pending, setPending] = useState(false);

  async function answer(result?: JsonObject): Promise<void> {
    setPending(true);
    await api.inspector.answer.mutate({ id, result }).catch((error) => {
      const { code, reason, nextStep } = problemOf(error);
      if (code !== 'UNKNOWN_QUESTION') toast.error('Could not answer', { description: `${reason} ${nextStep}` });
      setPending(false);
    });
  }

  const context = [
    client ? 'A request that you made waits for the answer.' : 'Patchbay cannot tell which client this is for.',
    waiting > 0 && `${formatCount(waiting, 'more question waits', 'more questions wait')} after this one.`,
  ];
  const Kind = method !== 'elicitation/create' ? SamplingQuestion : params.mode === 'url' ? LinkQuestion : FormQuestion;
  return (
    <Kind
      server={server}
      params={params}
      context={context.filter(Boolean).join(' ')}
      pending={pending}
      answer={answer}
    />
  );
}
