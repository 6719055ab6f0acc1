import { type ReactNode, useState } from 'react';
import { Button } from './button.tsx';
import { Dialog } from './dialog.tsx';
import { formatError } from './format.ts';
import { Notice } from './notice.tsx';

interface ConfirmDialogProps {
  open?: boolean;
  onClose(): void;
  title: string;
  description: ReactNode;
  /** Names the action, such as "Remove". */
  confirmLabel: string;
  danger?: boolean;
  /** The dialog waits for it and then closes. If it fails, the dialog stays and shows why. */
  onConfirm(): unknown;
}

export function ConfirmDialog({ open = true, ...rest }: ConfirmDialogProps): ReactNode {
  return open && <OpenConfirmDialog {...rest} />;
}

function OpenConfirmDialog({
  onClose,
  title,
  description,
  confirmLabel,
  danger,
  onConfirm,
}: ConfirmDialogProps): ReactNode {
  const [pending, setPending] = useState(false);
  const [failure, setFailure] = useState<string>();

  async function confirm(): Promise<void> {
    setPending(true);
    try {
      await onConfirm();
      onClose();
    } catch (error) {
      setFailure(formatError(error));
    } finally {
      setPending(false);
    }
  }

  return (
    <Dialog
      role="alertdialog"
      size="sm"
      title={title}
      description={description}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant={danger ? 'danger' : 'primary'} pending={pending} onClick={confirm}>
            {confirmLabel}
          </Button>
        </>
      }
    >
      {failure && <Notice tone="danger">{failure}</Notice>}
    </Dialog>
  );
}
