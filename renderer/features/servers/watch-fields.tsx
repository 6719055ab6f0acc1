import type { ReactNode } from 'react';
import { Field } from '../../ui/field.tsx';
import { Textarea } from '../../ui/input.tsx';
import { Switch } from '../../ui/switch.tsx';

export function WatchFields({ watch, onChange }: { watch: string[]; onChange(watch: string[]): void }): ReactNode {
  const isOn = watch.length > 0;
  return (
    <>
      <Field
        inline
        label="Restart when files change"
        help="For a server that you write. Its changed tools need no review."
      >
        <Switch checked={isOn} onChange={(next) => onChange(next ? ['.'] : [])} />
      </Field>
      {isOn && (
        <Field
          label="Files to watch"
          help="One file, folder or pattern such as src/**/*.py on each line. “.” is its working folder."
          className="border-l-2 pl-4"
        >
          <Textarea
            mono
            value={watch.join('\n')}
            onChange={({ target }) => onChange(target.value.split('\n'))}
            className="min-h-0"
          />
        </Field>
      )}
    </>
  );
}
