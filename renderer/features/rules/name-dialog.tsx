import { type ReactNode, useState } from 'react';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';

interface NameDialogProps {
  title: string;
  description: string;
  onAdd(name: string): Promise<unknown>;
  onClose(): void;
  children?: ReactNode;
}

export function NameDialog({ title, description, onAdd, onClose, children }: NameDialogProps): ReactNode {
  const [name, setName] = useState('');
  const [isChecked, setChecked] = useState(false);
  const add = useAction(async () => {
    setChecked(true);
    if (!name.trim()) return;
    await onAdd(name.trim());
    onClose();
  });
  return (
    <Dialog
      size="sm"
      title={title}
      description={description}
      onClose={onClose}
      onSubmit={add.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={add.pending}>
            Add
          </Button>
        </>
      }
    >
      <Field label="Name" error={isChecked && !name.trim() ? 'Give a name.' : undefined}>
        <Input maxLength={100} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
      {children}
      <ProblemNotice problem={add.problem} />
    </Dialog>
  );
}
