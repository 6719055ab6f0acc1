import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { pathOf } from './address.ts';
import { FindDialog } from './pairing/find-dialog.tsx';
import { PairDialog } from './pairing/pair-dialog.tsx';
import { closeDeviceDialog, useDeviceDialog } from './store.ts';

export function DeviceDialogs(): ReactNode {
  const { dialog } = useDeviceDialog();
  const [location, navigate] = useLocation();
  if (!dialog) return null;
  const close = (): void => closeDeviceDialog(dialog);
  if (dialog.type === 'find') return <FindDialog onClose={close} />;
  if (dialog.type === 'pair') return <PairDialog {...dialog} onClose={close} />;
  if (dialog.type === 'rename') return <RenameDialog device={dialog.device} onClose={close} />;
  const { name, simulatedByHub } = dialog.device;
  return (
    <ConfirmDialog
      danger
      title={`Remove ${name}?`}
      description={
        simulatedByHub
          ? 'The simulation ends. You can add a new one at any time.'
          : 'Patchbay forgets its address and credential. The device itself goes on as it is.'
      }
      confirmLabel="Remove"
      onConfirm={async () => {
        await api.devices.unpair.mutate({ device: name });
        if (location === decodeURI(pathOf(dialog.device))) navigate('/devices', { replace: true });
      }}
      onClose={close}
    />
  );
}

function RenameDialog({ device, onClose }: { device: DeviceView; onClose(): void }): ReactNode {
  const [name, setName] = useState(device.name);
  const rename = useAction(() => api.devices.rename.mutate({ device: device.name, name }).then(onClose));
  return (
    <Dialog
      size="sm"
      title={`Rename ${device.name}`}
      onClose={onClose}
      onSubmit={rename.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!name.trim()} pending={rename.pending}>
            Rename
          </Button>
        </>
      }
    >
      <Field label="Name" help="What you will call it when you talk to a client.">
        <Input maxLength={100} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
      <ProblemNotice problem={rename.problem} />
    </Dialog>
  );
}
