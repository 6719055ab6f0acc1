import type { ReactNode } from 'react';
import { Field } from '../field.tsx';
import { JsonEditor } from '../json-editor/json-editor.tsx';
import { UnparsedWatcher, useJsonText } from './json-text.tsx';
import { SchemaFields, type SchemaFormProps } from './schema-form.tsx';

/** The form with the same value as raw JSON beside it. That shows secrets too, so take those with `SchemaForm`. */
export function SchemaEditor({ onUnparsedChange, ...form }: SchemaFormProps): ReactNode {
  return (
    <UnparsedWatcher onChange={onUnparsedChange}>
      <div className="@container">
        <div className="grid @xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)] grid-cols-1 items-start gap-x-6 gap-y-4">
          <SchemaFields {...form} />
          <RawJson value={form.value} onChange={form.onChange} />
        </div>
      </div>
    </UnparsedWatcher>
  );
}

function RawJson({ value, onChange }: Pick<SchemaFormProps, 'value' | 'onChange'>): ReactNode {
  const { text, problem, setText } = useJsonText(value, onChange);
  return (
    <Field label="Raw JSON" error={problem} className="@xl:sticky top-0">
      <JsonEditor label="Raw JSON" value={text} onChange={setText} className="max-h-[60vh] @max-xl:min-h-9" />
    </Field>
  );
}
