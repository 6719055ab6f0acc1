import { type ReactNode, useState } from 'react';
import { Field } from '../field.tsx';
import { Input } from '../input.tsx';
import { asObject } from '../json.ts';
import { renameKey, unusedKey, withKey } from './edit-object.ts';
import { type ControlProps, useForm } from './form-context.ts';
import { AddButton, RemoveButton } from './group.tsx';
import { blankValue } from './initial-value.ts';
import { childPointer } from './pointer.ts';
import { type ShapeOf, shapeOf } from './shape.ts';

interface MapEntriesProps {
  field: ControlProps<ShapeOf<'object'>>;
  label: string;
  /** The keys of the value that its schema does not name. */
  keys: string[];
}

export function MapEntries({
  field: { shape, value, onChange, pointer, name },
  label,
  keys,
}: MapEntriesProps): ReactNode {
  const { SchemaField, root } = useForm();
  const object = asObject(value);
  const taken = [...Object.keys(object), ...shape.properties.map((property) => property.key)];
  // A row keeps its identity and its place through a rename, though objects sort numeric keys first.
  const [rows, setRows] = useState<{ id: number; key: string }[]>([]);
  const added = keys.filter((key) => !rows.some((row) => row.key === key));
  const remaining = rows.filter((row) => keys.includes(row.key));
  if (added.length > 0 || remaining.length < rows.length) {
    const nextId = (rows.at(-1)?.id ?? 0) + 1;
    setRows([...remaining, ...added.map((key, index) => ({ id: nextId + index, key }))]);
  }

  function rename(from: string, to: string): void {
    setRows(rows.map((row) => (row.key === from ? { ...row, key: to } : row)));
    onChange(renameKey(object, from, to));
  }

  return (
    <>
      {remaining.map(({ id, key }) => (
        <div key={id} className="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)] items-start gap-2">
          <KeyInput name={key} taken={taken} onRename={(to) => rename(key, to)} />
          <SchemaField
            kept
            schema={shape.extra ?? true}
            name={name}
            label={key ? `Value of ${key}` : 'Value'}
            pointer={childPointer(pointer, key)}
            value={object[key]}
            onChange={(next) => onChange(withKey(object, key, next ?? null))}
            actions={<RemoveButton label={key} onClick={() => onChange(withKey(object, key, undefined))} />}
          />
        </div>
      ))}
      {shape.extra !== undefined && (
        <AddButton
          label={`Add entry to ${label}`}
          onClick={() => onChange(withKey(object, unusedKey(taken), blankValue(shapeOf(shape.extra, root), root)))}
        >
          Add entry
        </AddButton>
      )}
    </>
  );
}

function KeyInput({
  name,
  taken,
  onRename,
}: {
  name: string;
  taken: string[];
  onRename(name: string): void;
}): ReactNode {
  const [clash, setClash] = useState<string>();
  return (
    <Field label="Name" error={clash === undefined ? undefined : 'Already in use.'}>
      <Input
        mono
        value={clash ?? name}
        onBlur={() => setClash(undefined)}
        onChange={({ target: { value } }) => {
          const clashes = value !== name && taken.includes(value);
          setClash(clashes ? value : undefined);
          if (!clashes) onRename(value);
        }}
      />
    </Field>
  );
}
