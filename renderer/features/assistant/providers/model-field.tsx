import { type ReactNode, useState } from 'react';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { Field } from '../../../ui/field.tsx';
import { Input } from '../../../ui/input.tsx';
import { Select } from '../../../ui/select.tsx';

interface ModelFieldProps {
  value: string;
  placeholder?: string;
  onChange(model: string): void;
  /** Asks the provider, which happens only at a click. */
  list(): Promise<string[]>;
}

export function ModelField({ value, placeholder, onChange, list }: ModelFieldProps): ReactNode {
  const [models, setModels] = useState<string[]>();
  const load = useAction(async () => setModels(await list()));
  const isListed = models !== undefined && models.length > 0;
  const action = (
    <Button
      variant="ghost"
      size="sm"
      pending={load.pending}
      onClick={() => (isListed ? setModels(undefined) : load.run())}
    >
      {isListed ? 'Type a name' : 'List its models'}
    </Button>
  );
  return (
    <>
      <Field label="Model" actions={action} help={models?.length === 0 && 'It has no model yet.'}>
        {isListed ? (
          <Select
            value={value}
            placeholder={value || placeholder}
            options={[...new Set(models)].map((model) => ({ value: model, label: model }))}
            onChange={onChange}
          />
        ) : (
          <Input value={value} placeholder={placeholder} onChange={(event) => onChange(event.target.value)} />
        )}
      </Field>
      <ProblemNotice problem={load.problem} />
    </>
  );
}
