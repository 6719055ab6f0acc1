import { type ReactNode, useState } from 'react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Fold } from '../../ui/fold.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { report } from './actions.ts';
import { useBundledSettings } from './bundled-settings.tsx';
import { checkDraft, draftOfSaved, optionsOf, secretsOf, sourceOf } from './draft.ts';
import { checkGuards, GuardFields, guardsOf, optionsOfGuards } from './guard-fields.tsx';
import { OAuthFields, RunningFields, TargetFields, ValueFields } from './server-fields.tsx';
import { WhatRuns } from './what-runs.tsx';

export function EditDialog({ server, onClose }: { server: ServerView; onClose(): void }): ReactNode {
  const [initial] = useState(() => draftOfSaved(server));
  const [draft, setDraft] = useState(initial);
  const [guards, setGuards] = useState(() => guardsOf(server));
  const [isChecked, setChecked] = useState(false);

  const { keys, fresh } = secretsOf(draft);
  const removed = server.secrets.filter((key) => !keys.includes(key));
  const bundled = useBundledSettings(server, isChecked);
  const secrets = { ...Object.fromEntries(removed.map((key) => [key, null])), ...fresh, ...bundled.secrets };
  const source = draft.source.type === 'bundled' ? { ...draft.source, settings: bundled.settings } : sourceOf(draft);
  // Sending a source restarts the server, which a change of options does not need.
  const restarts = JSON.stringify(source) !== JSON.stringify(sourceOf(initial)) || Object.keys(secrets).length > 0;

  const save = useAction(async () => {
    setChecked(true);
    if (checkDraft(draft) || checkGuards(guards) || !bundled.isValid) return showFirstError();
    const launch = restarts ? { source, secrets } : {};
    const options = { ...optionsOf(draft), ...optionsOfGuards(guards) };
    report('Saved', await api.servers.change.mutate({ id: server.id, options, ...launch }));
    onClose();
  });

  // A dialog that opened before its form had come would focus a field below the form.
  if (bundled.isLoading) return null;
  const fields = { draft, onChange: setDraft, errors: isChecked ? checkDraft(draft) : undefined };
  return (
    <Dialog
      title={`Edit ${server.id}`}
      description={server.isFamily && 'Its devices are added and removed on the Devices screen.'}
      onClose={onClose}
      onSubmit={save.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={save.pending}>
            {restarts && server.enabled ? 'Save and restart' : 'Save'}
          </Button>
        </>
      }
    >
      {source.type === 'bundled' ? (
        <>
          {bundled.fields}
          <RunningFields {...fields} isFamily={server.isFamily} />
        </>
      ) : (
        <>
          <TargetFields {...fields} />
          <ValueFields {...fields} />
          {restarts && source.type === 'command' && <WhatRuns draft={draft} />}
          <Fold label="More settings">
            <OAuthFields {...fields} />
            <RunningFields {...fields} />
          </Fold>
        </>
      )}
      <GuardFields guards={guards} onChange={setGuards} isChecked={isChecked} isPinned={server.hasForeignTools} />
      <ProblemNotice problem={save.problem} />
    </Dialog>
  );
}
