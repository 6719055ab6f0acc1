import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { SavedRequest } from '../../../../app/activity/saved-requests.ts';
import type { Expectations } from '../../../../app/check/suite/expectations.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Field } from '../../../ui/field.tsx';
import { Textarea } from '../../../ui/input.tsx';
import { parseJson, prettyJson } from '../../../ui/json.ts';
import { Switch } from '../../../ui/switch.tsx';

export function ExpectationsDialog({ request, onClose }: { request: SavedRequest; onClose(): void }): ReactNode {
  const { name, expect: saved } = request;
  const [initial] = useState({
    contains: saved?.contains?.join('\n') ?? '',
    that: saved?.that?.join('\n') ?? '',
    data: saved?.data === undefined ? '' : prettyJson(saved.data),
  });
  const [typed, setTyped] = useState(initial);
  const [error, setError] = useState(saved?.error ?? false);
  const [isChecked, setChecked] = useState(false);
  const data = parseJson(typed.data).value as Expectations['data'];
  const isBadData = data === undefined && typed.data.trim() !== '';

  const save = useAction(async (expect: Expectations | null) => {
    await api.checks.expect.mutate({ name, expect });
    toast.success(expect ? `“${name}” is in Tests` : `“${name}” is no longer a test`);
    onClose();
  });

  function submit(): void {
    setChecked(true);
    const lines = (key: 'contains' | 'that'): string[] | undefined => {
      // A saved entry may have a line break of its own.
      if (typed[key] === initial[key]) return saved?.[key];
      return typed[key].trim() ? typed[key].split('\n').filter((line) => line.trim()) : undefined;
    };
    if (!isBadData)
      void save.run({ error: error || undefined, contains: lines('contains'), that: lines('that'), data });
  }

  const box = (key: keyof typeof typed, placeholder: string): ReactNode => (
    <Textarea
      mono
      placeholder={placeholder}
      value={typed[key]}
      onChange={({ target }) => setTyped({ ...typed, [key]: target.value })}
      className="min-h-0"
    />
  );
  return (
    <Dialog
      title={`What “${name}” should give`}
      description="With nothing filled in, the call must only succeed. Each test run makes the call for real."
      onClose={onClose}
      onSubmit={submit}
      footer={
        <>
          {saved && (
            <Button variant="ghost" className="mr-auto" onClick={() => save.run(null)}>
              Remove from Tests
            </Button>
          )}
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={save.pending}>
            Save
          </Button>
        </>
      }
    >
      <Field label="Text that it contains" hint="optional" help="One piece on each line.">
        {box('contains', 'Bedroom')}
      </Field>
      <Field label="Conditions on its data" hint="optional" help="One on each line. Dots lead into lists and objects.">
        {box('that', 'speed <= 4 and items.length > 0')}
      </Field>
      <Field
        label="Fields that its data has"
        hint="optional"
        help="As JSON. The result may have more."
        error={isChecked && isBadData ? 'This is not valid JSON.' : undefined}
      >
        {box('data', '{ "power": true }')}
      </Field>
      <Field inline label="It should fail" help="For a test of bad arguments.">
        <Switch checked={error} onChange={setError} />
      </Field>
      <ProblemNotice problem={save.problem} />
    </Dialog>
  );
}
