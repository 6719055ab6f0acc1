import type { ReactNode } from 'react';
import { api } from '../../../hub/api.ts';
import { useHub } from '../../../hub/store.ts';
import { orToast } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Field } from '../../../ui/field.tsx';
import { Switch } from '../../../ui/switch.tsx';

export function PayloadsDialog({ onClose }: { onClose(): void }): ReactNode {
  const servers = useHub((state) => state.servers);
  return (
    <Dialog
      title="Payload logging"
      description="When it is off, the log says who called which tool and how that ended, but keeps no arguments, results or error text. Calls that are logged already stay as they are."
      onClose={onClose}
      footer={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
    >
      {servers.map(({ id, logPayloads }) => (
        <Field key={id} inline label={id}>
          <Switch
            checked={logPayloads}
            onChange={(logPayloads) => orToast(api.servers.change.mutate({ id, options: { logPayloads } }))}
          />
        </Field>
      ))}
    </Dialog>
  );
}
