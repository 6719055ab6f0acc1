import type { ReactNode } from 'react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { AddDialog } from './add-dialog.tsx';
import { DuplicateDialog } from './duplicate-dialog.tsx';
import { EditDialog } from './edit-dialog.tsx';
import { SignInDialog } from './sign-in-dialog.tsx';
import { closeServerDialog, useServerDialog } from './store.ts';

const DIALOGS = { edit: EditDialog, duplicate: DuplicateDialog, 'sign-in': SignInDialog, remove: RemoveDialog };

export function ServerDialogs(): ReactNode {
  const { dialog } = useServerDialog();
  if (!dialog) return null;
  const close = (): void => closeServerDialog(dialog);
  if (dialog.type === 'add') return <AddDialog onClose={close} />;
  const Shown = DIALOGS[dialog.type];
  return <Shown server={dialog.server} onClose={close} />;
}

function RemoveDialog({ server: { id, isFamily }, onClose }: { server: ServerView; onClose(): void }): ReactNode {
  const lost = isFamily
    ? 'All of its devices are removed too, with their credentials.'
    : 'Its settings and secrets are deleted.';
  return (
    <ConfirmDialog
      danger
      title={`Remove ${id}?`}
      description={`Clients lose its tools. ${lost} Its calls stay in the log.`}
      confirmLabel="Remove"
      onConfirm={() => api.servers.remove.mutate({ id })}
      onClose={onClose}
    />
  );
}
