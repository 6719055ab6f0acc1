import type { ReactNode } from 'react';
import { Field } from '../../../ui/field.tsx';
import { Fold } from '../../../ui/fold.tsx';
import { Input } from '../../../ui/input.tsx';
import { asObject } from '../../../ui/json.ts';
import type { FieldErrors } from '../../../ui/schema-form/pointer.ts';
import { SomeSettings } from '../../../ui/schema-form/some-settings.tsx';
import type { Draft } from './use-pairing.ts';

type StepFormProps = Draft & { onChange(values: Draft['values']): void; errors: FieldErrors };

const ADDRESS = ['host', 'port'];

/** What is most likely right is folded away, which leaves only what the person has to look up. */
export function StepForm(props: StepFormProps): ReactNode {
  const { form, folded } = props.step;
  const keys = Object.keys(asObject(form.properties));
  return (
    <>
      <Fields {...props} keys={keys.filter((key) => !folded?.keys.includes(key))} />
      {folded && (
        <Fold label={folded.label}>
          <Fields {...props} keys={folded.keys} />
        </Fold>
      )}
    </>
  );
}

/** The name, then the address and port on one line, then the rest. */
function Fields({ keys, step, values, onChange, errors }: StepFormProps & { keys: string[] }): ReactNode {
  const some = (shown: string[]): ReactNode =>
    shown.length > 0 && (
      <SomeSettings schema={step.form} keys={shown} value={values} onChange={onChange} errors={errors} />
    );
  if (!ADDRESS.every((key) => keys.includes(key))) return some(keys);
  return (
    <>
      {some(keys.filter((key) => key === 'name'))}
      <div className="grid grid-cols-[1fr_7rem] items-start gap-3">
        <Field label="Address" error={errors['/host']}>
          <Input
            placeholder="IP address or host name"
            value={String(values.host ?? '')}
            onChange={({ target }) => onChange({ ...values, host: target.value })}
          />
        </Field>
        <Field label="Port" error={errors['/port'] && '1 to 65535.'}>
          <Input
            inputMode="numeric"
            value={String(values.port ?? '')}
            onChange={({ target: { value } }) =>
              onChange({ ...values, port: /^\d{1,9}$/.test(value) ? Number(value) : value })
            }
          />
        </Field>
      </div>
      {some(keys.filter((key) => key !== 'name' && !ADDRESS.includes(key)))}
    </>
  );
}
