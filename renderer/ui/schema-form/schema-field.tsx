import { type ReactNode, useMemo, useState } from 'react';
import { asString } from '../json.ts';
import { Select } from '../select.tsx';
import { ArrayField } from './array-field.tsx';
import { BooleanField, ConstField, EnumField, MultiField } from './choice-fields.tsx';
import { type ControlProps, type SchemaFieldProps, useForm } from './form-context.ts';
import { useHeading } from './heading.tsx';
import { blankValue } from './initial-value.ts';
import { JsonField } from './json-field.tsx';
import { NumberField } from './number-field.tsx';
import { ObjectField } from './object-field.tsx';
import { pointerKeys } from './pointer.ts';
import { type ShapeOf, shapeOf } from './shape.ts';
import { TextField } from './text-field.tsx';
import { fits, pickVariant, variantLabels } from './variants.ts';

const DEEPEST_FORM = 10;
const LONGEST_TEXT = 200_000;
const MOST_CHECKBOXES = 200;

export function SchemaField({ schema, ...slot }: SchemaFieldProps): ReactNode {
  const { root } = useForm();
  const shape = useMemo(() => shapeOf(schema, root), [schema, root]);
  // An item that a person has emptied holds null, since a list has no gaps.
  const value = slot.kept && slot.value === null && !fits(shape, null) ? undefined : slot.value;
  const props = { ...slot, shape, value };
  const tooLarge =
    pointerKeys(slot.pointer).length > DEEPEST_FORM ||
    (asString(value)?.length ?? 0) > LONGEST_TEXT ||
    (shape.kind === 'multi' && shape.choices.length > MOST_CHECKBOXES);
  // Raw JSON stays while it has the focus, even once a control could show the value.
  const [editingRaw, setEditingRaw] = useState(false);
  if (!editingRaw && !tooLarge && shape.kind !== 'json' && fits(shape, value)) return <Control {...props} />;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only watches the focus of the editor inside it.
    <div className="min-w-0" onFocus={() => setEditingRaw(true)} onBlur={() => setEditingRaw(false)}>
      <JsonField {...props} value={slot.value} />
    </div>
  );
}

function Control({ shape, ...slot }: ControlProps): ReactNode {
  switch (shape.kind) {
    case 'string':
      return <TextField shape={shape} {...slot} />;
    case 'number':
      return <NumberField shape={shape} {...slot} />;
    case 'boolean':
      return <BooleanField shape={shape} {...slot} />;
    case 'enum':
      return <EnumField shape={shape} {...slot} />;
    case 'multi':
      return <MultiField shape={shape} {...slot} />;
    case 'const':
      return <ConstField shape={shape} {...slot} />;
    case 'object':
      return <ObjectField shape={shape} {...slot} />;
    case 'array':
      return <ArrayField shape={shape} {...slot} />;
    case 'union':
      return <UnionField shape={shape} {...slot} />;
    case 'json':
      return <JsonField shape={shape} {...slot} />;
  }
}

/** The chosen variant's own control, with a menu of the variants in its heading. */
function UnionField(props: ControlProps<ShapeOf<'union'>>): ReactNode {
  const { shape, value, onChange, label, actions } = props;
  const { root } = useForm();
  const heading = useHeading(props);
  const labels = useMemo(() => variantLabels(shape, root), [shape, root]);
  const [picked, setPicked] = useState(0);
  const index = pickVariant(shape, value, root, picked);
  if (index !== picked) setPicked(index);
  const variant = shape.variants[index];
  if (!variant) return null;

  function pick(next: number): void {
    const chosen = shape.variants[next];
    setPicked(next);
    const waitsForTyping = (chosen?.kind === 'string' || chosen?.kind === 'number') && !props.kept;
    onChange(chosen && !waitsForTyping ? blankValue(chosen, root) : undefined);
  }

  const menu = (
    <Select
      aria-label={`Kind of ${heading.label}`}
      options={labels.map((text, position) => ({ value: String(position), label: text }))}
      value={String(index)}
      onChange={(next) => pick(Number(next))}
      className={label === null ? undefined : 'max-w-44 [&>select]:h-6 [&>select]:pl-2 [&>select]:text-xs'}
    />
  );
  const keywords = { ...variant.keywords, description: shape.keywords.description ?? variant.keywords.description };
  const chosen = { ...props, shape: { ...variant, keywords, nullable: shape.nullable } };
  if (label !== null) {
    return (
      <Control
        key={index}
        {...chosen}
        label={heading.label}
        actions={
          <>
            {menu}
            {actions}
          </>
        }
      />
    );
  }
  return (
    <div className="flex flex-col gap-4">
      {menu}
      <Control key={index} {...chosen} />
    </div>
  );
}
