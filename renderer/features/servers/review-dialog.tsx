import { type ReactNode, useState } from 'react';
import { api, type Outputs } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/checkbox.tsx';
import { cn } from '../../ui/cn.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Fold } from '../../ui/fold.tsx';
import { Input } from '../../ui/input.tsx';
import { Notice } from '../../ui/notice.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { report } from './actions.ts';
import { checkDraft, draftOfPasted, optionsOf, secretsOf, sourceOf } from './draft.ts';
import { type DraftProps, OAuthFields, RunningFields, TargetFields, ValueFields } from './server-fields.tsx';
import { ExactTarget, RightsWarning, WhatRuns } from './what-runs.tsx';

type ReviewDialogProps = Outputs['servers']['read'] & { onBack(): void; onClose(): void };

/** The last look at pasted servers before they are saved and started. */
export function ReviewDialog({ servers, problems, onBack, onClose }: ReviewDialogProps): ReactNode {
  const [entries, setEntries] = useState(() =>
    servers.map((server) => ({ key: server.id, enabled: server.enabled, chosen: true, draft: draftOfPasted(server) })),
  );
  const [isChecked, setChecked] = useState(false);
  const chosen = entries.filter((entry) => entry.chosen);
  const change = (key: string, part: Partial<(typeof entries)[number]>): void =>
    setEntries((all) => all.map((entry) => (entry.key === key ? { ...entry, ...part } : entry)));

  const add = useAction(async () => {
    setChecked(true);
    if (chosen.some(({ draft }) => checkDraft(draft))) return showFirstError();
    const outcomes = await Promise.allSettled(
      chosen.map(async ({ key, enabled, draft }) => {
        const { disabledTools, onlyTools } = servers.find(({ id }) => id === key)?.options ?? {};
        const options = { ...optionsOf(draft), enabled, disabledTools, onlyTools };
        const secrets = secretsOf(draft).fresh;
        report('Added', await api.servers.add.mutate({ id: draft.id, source: sourceOf(draft), secrets, options }));
        return key;
      }),
    );
    const refusal = outcomes.find((outcome) => outcome.status === 'rejected');
    if (!refusal) return onClose();
    // Only those that were refused stay, to be corrected.
    const added = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
    setEntries((all) => all.filter(({ key }) => !added.includes(key)));
    throw refusal.reason;
  });

  const isOneOfSeveral = servers.length > 1;
  const hasCommand = chosen.some(({ draft }) => draft.source.type === 'command');
  const runs = chosen.some(({ enabled, draft }) => enabled && draft.source.type === 'command');
  return (
    <Dialog
      title={isOneOfSeveral ? 'Check the servers' : 'Check the server'}
      description={isOneOfSeveral && hasCommand && <RightsWarning subject="Each command" />}
      onClose={onClose}
      onSubmit={add.run}
      footer={
        <>
          <Button onClick={onBack} className="mr-auto">
            Back
          </Button>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={chosen.length === 0} singleClick pending={add.pending}>
            {`Add${chosen.length > 1 ? ` ${chosen.length}` : ''}${runs ? ' and run' : ''}`}
          </Button>
        </>
      }
    >
      {[...new Set(problems)].map((problem) => (
        <Notice key={problem} tone="warning">
          {problem}
        </Notice>
      ))}
      {entries.map(({ key, enabled, chosen: isChosen, draft }) => (
        <section
          key={key}
          aria-label={key}
          // An Enter that is still held from the first step must not run what nobody has read.
          onKeyDown={(event) => event.key === 'Enter' && event.repeat && event.preventDefault()}
          className={cn('flex flex-col', isOneOfSeveral ? 'gap-2.5 rounded-lg border p-3' : 'gap-4')}
        >
          {isOneOfSeveral && (
            <Checkbox checked={isChosen} onChange={(next) => change(key, { chosen: next })} className="font-semibold">
              {key}
            </Checkbox>
          )}
          {isChosen && !enabled && <Notice>The snippet has it switched off, so it is added switched off.</Notice>}
          {isChosen && (
            <NewServerFields
              compact={isOneOfSeveral}
              draft={draft}
              onChange={(next) => change(key, { draft: next })}
              errors={isChecked ? checkDraft(draft) : undefined}
            />
          )}
        </section>
      ))}
      <ProblemNotice problem={add.problem} />
    </Dialog>
  );
}

/** `compact` folds more away, so that several commands are in view together. */
function NewServerFields({ compact, ...props }: DraftProps & { compact: boolean }): ReactNode {
  const { draft, onChange, errors } = props;
  const [foldsValues] = useState(compact && draft.variables.length === 0);
  const name = (
    <Field label="Name" help="The names of its tools begin with this." error={errors?.id}>
      <Input value={draft.id} onChange={({ target }) => onChange({ ...draft, id: target.value })} />
    </Field>
  );
  return (
    <>
      {!compact && name}
      {compact ? <ExactTarget draft={draft} /> : <WhatRuns draft={draft} />}
      {!foldsValues && <ValueFields {...props} />}
      <Fold label="More settings">
        {compact && name}
        {foldsValues && <ValueFields {...props} />}
        <TargetFields {...props} />
        <OAuthFields {...props} />
        <RunningFields {...props} />
      </Fold>
    </>
  );
}
