import { type ReactNode, useState } from 'react';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { type Draft, type DraftErrors, inSentences, ruleOf } from './draft.ts';
import { ConditionField, EffectFields } from './effect-fields.tsx';
import { KINDS } from './kinds.ts';
import { ScopeFields } from './scope-fields.tsx';
import { useRulesRevision } from './use-rules.ts';

export function RuleDialog({
  initial,
  roles,
  onClose,
}: {
  initial: Draft;
  roles: string[];
  onClose(): void;
}): ReactNode {
  const [draft, setDraft] = useState(initial);
  const [refused, setRefused] = useState<{ draft: Draft; errors: DraftErrors }>();
  const rule = ruleOf(draft);
  const { data: check } = useQuery((signal) => api.rules.check.query(rule, { signal }), [rule, useRulesRevision()]);

  const save = useAction(async () => {
    const { errors } = await api.rules.check.query(rule);
    if (Object.keys(errors).length > 0) {
      setRefused({ draft, errors });
      return showFirstError();
    }
    await api.rules.save.mutate(rule);
    onClose();
  });

  // Half-typed text is no mistake, so errors wait for the first try to save.
  const errors = inSentences((refused && (refused.draft === draft ? refused.errors : check?.errors)) ?? {});
  const fields = { draft, errors, change: (part: Partial<Draft>) => setDraft({ ...draft, ...part }) };
  const { noun, purpose } = KINDS[draft.kind];
  return (
    <Dialog
      title={`${draft.id ? 'Edit' : 'New'} ${noun}`}
      description={purpose}
      onClose={onClose}
      onSubmit={save.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={save.pending}>
            Save
          </Button>
        </>
      }
    >
      <EffectFields {...fields} />
      <ScopeFields {...fields} roles={roles} coverage={check} />
      {draft.kind === 'permit' && <ConditionField {...fields} />}
      <ProblemNotice problem={save.problem} />
    </Dialog>
  );
}
