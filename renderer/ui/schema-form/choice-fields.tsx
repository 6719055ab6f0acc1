import type { ReactNode } from 'react';
import { Checkbox } from '../checkbox.tsx';
import { Field, FieldGroup } from '../field.tsx';
import { Input } from '../input.tsx';
import { asArray, sameJson } from '../json.ts';
import { Segmented } from '../segmented.tsx';
import { Select } from '../select.tsx';
import { type ControlProps, useForm } from './form-context.ts';
import { useHeading } from './heading.tsx';
import { type ShapeOf, valueLabel } from './shape.ts';

const NOT_SET = { value: 'unset', label: 'Not set' };

export function BooleanField(props: ControlProps): ReactNode {
  const { shape, onChange } = props;
  const hasDefault = useForm().isSettings && typeof shape.keywords.default === 'boolean';
  const optional = props.optional && !hasDefault;
  const value = hasDefault ? (props.value ?? shape.keywords.default) : props.value;
  const heading = useHeading({ ...props, optional });
  const options = [...(optional ? [NOT_SET] : []), { value: 'true', label: 'Yes' }, { value: 'false', label: 'No' }];
  return (
    <FieldGroup {...heading}>
      <Segmented
        label={heading.label}
        options={options}
        value={String(value === undefined ? NOT_SET.value : value)}
        onChange={(next) => onChange(next === NOT_SET.value ? undefined : next === 'true')}
      />
    </FieldGroup>
  );
}

export function EnumField(props: ControlProps<ShapeOf<'enum'>>): ReactNode {
  const {
    shape: { choices },
    value,
    onChange,
    optional,
  } = props;
  const options = choices.map(({ label }, index) => ({ value: String(index), label }));
  return (
    <Field {...useHeading(props)}>
      <Select
        options={optional && value !== undefined ? [NOT_SET, ...options] : options}
        placeholder={value === null ? 'null' : optional ? NOT_SET.label : undefined}
        aria-required={!optional}
        value={String(choices.findIndex((choice) => sameJson(choice.value, value)))}
        onChange={(index) => onChange(choices[Number(index)]?.value)}
      />
    </Field>
  );
}

export function MultiField(props: ControlProps<ShapeOf<'multi'>>): ReactNode {
  const { shape, value, onChange, optional } = props;
  const chosen = asArray(value);

  function toggle(item: unknown, checked: boolean): void {
    const next = checked ? [...chosen, item] : chosen.filter((other) => !sameJson(other, item));
    // With a default, leaving the field out would not mean "none".
    const saysNothing = next.length === 0 && optional && asArray(shape.keywords.default).length === 0;
    onChange(saysNothing ? undefined : next);
  }

  return (
    <FieldGroup {...useHeading(props)}>
      <div className="flex flex-wrap gap-x-5 gap-y-1.5">
        {[...new Map(shape.choices.map((choice) => [JSON.stringify(choice.value), choice]))].map(([key, choice]) => (
          <Checkbox
            key={key}
            checked={chosen.some((item) => sameJson(item, choice.value))}
            onChange={(checked) => toggle(choice.value, checked)}
          >
            {choice.label}
          </Checkbox>
        ))}
      </div>
    </FieldGroup>
  );
}

export function ConstField(props: ControlProps<ShapeOf<'const'>>): ReactNode {
  const { shape, value, optional } = props;
  const heading = useHeading(props);
  const label = valueLabel(shape.value);
  if (optional || !sameJson(value, shape.value)) {
    return <EnumField {...props} shape={{ ...shape, kind: 'enum', choices: [{ value: shape.value, label }] }} />;
  }
  return (
    <Field {...heading} hint="fixed">
      <Input readOnly mono value={label} className="border-line bg-sunken shadow-none" />
    </Field>
  );
}
