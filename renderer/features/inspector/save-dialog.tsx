import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { api, problemOf } from '../../hub/api.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import type { JsonObject } from '../../ui/json.ts';

interface SaveDialogProps {
  tool: string;
  values: JsonObject;
  savedAs?: string;
  onClose(): void;
}

export function SaveDialog({ tool, values, savedAs = '', onClose }: SaveDialogProps): ReactNode {
  const [typed, setTyped] = useState(savedAs);
  const [error, setError] = useState<string>();
  const [pending, setPending] = useState(false);
  const { data: saved } = useQuery((signal) => api.inspector.saved.query(undefined, { signal }), []);
  const name = typed.trim();
  const replaces = saved?.some((request) => request.name === name);

  async function save(): Promise<void> {
    if (!name) return setError('Give it a name.');
    setPending(true);
    try {
      await api.inspector.save.mutate({ name, tool, arguments: values });
      toast.success(`Saved “${name}”`);
      onClose();
    } catch (failure) {
      const { reason, nextStep } = problemOf(failure);
      setError(`${reason} ${nextStep}`);
      setPending(false);
    }
  }

  return (
    <Dialog
      size="sm"
      title="Save this request"
      description="Run it again from Saved, or with “patchbay run”."
      onClose={onClose}
      onSubmit={save}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={pending}>
            {replaces ? 'Replace' : 'Save'}
          </Button>
        </>
      }
    >
      <Field label="Name" error={error} help={replaces && 'This replaces the saved request of that name.'}>
        <Input
          value={typed}
          maxLength={100}
          onChange={({ target }) => {
            setTyped(target.value);
            setError(undefined);
          }}
        />
      </Field>
    </Dialog>
  );
}
