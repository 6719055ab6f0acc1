import type { ReactNode } from 'react';
import { Pane } from '../pane.tsx';
import { FormContext, type Suggest } from './form-context.ts';
import { UnparsedWatcher } from './json-text.tsx';
import type { FieldErrors } from './pointer.ts';
import { SchemaField } from './schema-field.tsx';

export interface SchemaFormProps {
  schema: unknown;
  value: unknown;
  /** Must set `value` at once, as a state setter does. */
  onChange(value: unknown): void;
  errors?: FieldErrors;
  suggest?: Suggest;
  /** Settings need fewer controls: a text is one line unless more are pasted, and leaving one out means its default. */
  isSettings?: boolean;
  /** True while some raw JSON does not parse. `value` then lags behind what the person sees, so do not send it. */
  onUnparsedChange?(unparsed: boolean): void;
}

/** A form for any JSON Schema. Give it a new `key` along with a new schema. */
export function SchemaForm({ onUnparsedChange, ...rest }: SchemaFormProps): ReactNode {
  return (
    <UnparsedWatcher onChange={onUnparsedChange}>
      <SchemaFields {...rest} />
    </UnparsedWatcher>
  );
}

export function SchemaFields({
  schema,
  value,
  onChange,
  errors = {},
  suggest,
  isSettings,
}: Omit<SchemaFormProps, 'onUnparsedChange'>): ReactNode {
  return (
    <Pane name="The form" resetKey={value}>
      <FormContext value={{ root: schema, errors, suggest, isSettings, SchemaField }}>
        <SchemaField schema={schema} value={value} onChange={onChange} pointer="" name="" label={null} />
      </FormContext>
    </Pane>
  );
}
