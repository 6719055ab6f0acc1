import { type ReactNode, useState } from 'react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { report } from './actions.ts';
import { checkId } from './draft.ts';

export function DuplicateDialog({
  server: { id, signedIn },
  onClose,
}: {
  server: ServerView;
  onClose(): void;
}): ReactNode {
  const servers = useHub((state) => state.servers);
  const [newId, setNewId] = useState(() => freeId(id, servers));
  const error = checkId(newId);
  const duplicate = useAction(async () => {
    if (error) return;
    report('Added', await api.servers.duplicate.mutate({ id, newId }));
    onClose();
  });
  return (
    <Dialog
      size="sm"
      title={`Duplicate ${id}`}
      description={`The copy has the same settings and secrets${signedIn ? ', but needs its own sign-in' : ''}.`}
      onClose={onClose}
      onSubmit={duplicate.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={duplicate.pending}>
            Duplicate
          </Button>
        </>
      }
    >
      <Field label="Name of the copy" error={error}>
        <Input value={newId} onChange={({ target }) => setNewId(target.value)} />
      </Field>
      <ProblemNotice problem={duplicate.problem} />
    </Dialog>
  );
}

function freeId(id: string, servers: ServerView[]): string {
  for (let count = 2; ; count++) {
    const candidate = `${id.slice(0, 36)}-${count}`;
    if (!servers.some((server) => server.id.toLowerCase() === candidate.toLowerCase())) return candidate;
  }
}
