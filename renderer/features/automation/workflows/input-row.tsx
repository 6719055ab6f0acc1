import type { ReactNode } from 'react';
import type { Input as WorkflowInput } from '../../../../app/automation/workflows/workflow.ts';
import { Checkbox } from '../../../ui/checkbox.tsx';
import { Field } from '../../../ui/field.tsx';
import { Input } from '../../../ui/input.tsx';
import { own } from '../../../ui/json.ts';
import { RemoveButton } from '../../../ui/schema-form/group.tsx';
import { SchemaFields } from '../../../ui/schema-form/schema-form.tsx';
import { Select } from '../../../ui/select.tsx';
import { NameInput } from './name-input.tsx';

const TYPES = [
  { value: 'string', label: 'Text' },
  { value: 'integer', label: 'Whole number' },
  { value: 'number', label: 'Number' },
  { value: 'boolean', label: 'Yes or no' },
  { value: 'array', label: 'List' },
  { value: 'object', label: 'Object' },
] as const;

interface InputRowProps {
  name: string;
  input: WorkflowInput;
  taken: string[];
  onChange(input: WorkflowInput | undefined): void;
  onRename(name: string): void;
}

export function InputRow({ name, input, taken, onChange, onRename }: InputRowProps): ReactNode {
  const { description, default: preset, optional, ...keywords } = input;
  return (
    <li aria-label={`Input ${name}`} className="flex flex-col gap-3 p-4">
      <div className="grid grid-cols-[1fr_9rem_2fr] gap-3">
        <Field label="Input name">
          <NameInput name={name} taken={taken} onRename={onRename} />
        </Field>
        <Field label="Kind">
          <Select options={TYPES} value={input.type} onChange={(type) => onChange({ type, description, optional })} />
        </Field>
        <Field label="Meaning" actions={<RemoveButton label={`input ${name}`} onClick={() => onChange(undefined)} />}>
          <Input
            value={description ?? ''}
            placeholder="Tells a model what to give"
            onChange={({ target }) => onChange({ ...input, description: target.value || undefined })}
          />
        </Field>
      </div>
      <div className="grid grid-cols-2 items-end gap-3">
        <SchemaFields
          key={input.type}
          schema={{ type: 'object', properties: { preset: { ...keywords, title: 'Default' } } }}
          value={preset === undefined ? {} : { preset }}
          onChange={(value) => onChange({ ...input, default: own(value, 'preset') })}
        />
        {preset === undefined && (
          <Checkbox
            checked={optional ?? false}
            onChange={(checked) => onChange({ ...input, optional: checked || undefined })}
            className="pb-1.5"
          >
            May be left out
          </Checkbox>
        )}
      </div>
    </li>
  );
}
