import type { ReactNode } from 'react';
import { Field } from '../field.tsx';
import { JsonEditor } from '../json-editor/json-editor.tsx';
import type { ControlProps } from './form-context.ts';
import { useHeading } from './heading.tsx';
import { useJsonText } from './json-text.tsx';

export function JsonField(props: ControlProps): ReactNode {
  const heading = useHeading(props);
  const { text, problem, setText } = useJsonText(props.value, props.onChange, props.kept ? null : undefined);
  return (
    <Field {...heading} hint={props.optional ? 'JSON, optional' : 'JSON'} error={problem ?? heading.error}>
      <JsonEditor label={heading.label} value={text} onChange={setText} className="max-h-64 min-h-8" />
    </Field>
  );
}
