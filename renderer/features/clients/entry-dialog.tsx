import { type ReactNode, useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { ConfigEntry } from './config-entry.tsx';

const EXAMPLE_NAME = 'my-client';

export function EntryDialog({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState('');
  return (
    <Dialog
      title="Entry for any other client"
      description="Copy this into the client's MCP config, then restart the client."
      onClose={onClose}
      footer={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
    >
      <Field label="Name" help="Its calls appear in the log under this name.">
        <Input
          placeholder={EXAMPLE_NAME}
          maxLength={100}
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
      </Field>
      <ConfigEntry name={name.trim() || EXAMPLE_NAME} />
    </Dialog>
  );
}
