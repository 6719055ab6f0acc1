import { type ReactNode, useState } from 'react';
import { Field } from '../field.tsx';
import { Input } from '../input.tsx';
import { asNumber } from '../json.ts';
import type { ControlProps } from './form-context.ts';
import { useHeading } from './heading.tsx';
import { numberLimits, type ShapeOf } from './shape.ts';

export function NumberField(props: ControlProps<ShapeOf<'number'>>): ReactNode {
  const { shape, value, onChange, optional } = props;
  const heading = useHeading(props);
  const { min, max } = numberLimits(shape);
  const number = asNumber(value);
  // "1.0" on the way to "1.05" must stay as typed.
  const [draft, setDraft] = useState({ number, text: String(number ?? '') });
  return (
    <Field {...heading} hint={[rangeText(min, max), heading.hint].filter(Boolean).join(', ')}>
      <Input
        type="number"
        min={min}
        max={max}
        step={asNumber(shape.keywords.multipleOf) ?? (shape.integer ? 1 : 'any')}
        aria-required={!optional}
        placeholder={value === null && shape.nullable ? 'null' : asNumber(shape.keywords.default)?.toString()}
        value={draft.number === number ? draft.text : (number ?? '')}
        onChange={({ target }) => {
          const typed = Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : undefined;
          setDraft({ number: typed, text: target.value });
          onChange(typed);
        }}
        className="max-w-48 tabular-nums"
      />
    </Field>
  );
}

function rangeText(min?: number, max?: number): string {
  if (min === undefined) return max === undefined ? '' : `up to ${max}`;
  return max === undefined ? `${min} or more` : `${min} to ${max}`;
}
