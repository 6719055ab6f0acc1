import { type ReactNode, useState } from 'react';
import { formatCount } from '../format.ts';
import { asArray, asNumber, asString } from '../json.ts';
import { ShowMore } from '../show-more.tsx';
import { flatten } from './flatten.ts';
import { type ControlProps, useForm } from './form-context.ts';
import { AddButton, Group, RemoveButton } from './group.tsx';
import { useHeading } from './heading.tsx';
import { blankValue } from './initial-value.ts';
import { childPointer } from './pointer.ts';
import { type ShapeOf, shapeOf } from './shape.ts';

const PAGE = 25;

export function ArrayField(props: ControlProps<ShapeOf<'array'>>): ReactNode {
  const { shape, value, onChange, pointer, name } = props;
  const { SchemaField, root } = useForm();
  const [limit, setLimit] = useState(PAGE);
  // Items are known by position, so a removal gives those after it new keys, and none inherits another's draft.
  const [removals, setRemovals] = useState<number[]>([]);
  const items = asArray(value);
  const shown = items.slice(0, limit);
  const heading = useHeading(props, Object.keys(shown));
  const schemaAt = (index: number): unknown => shape.prefix[index] ?? shape.rest;
  const keyAt = (index: number): string => `${index}.${removals.filter((removed) => removed <= index).length}`;
  const hasRoom =
    schemaAt(items.length) !== undefined && items.length < (asNumber(shape.keywords.maxItems) ?? Infinity);

  function add(): void {
    setLimit(Math.max(limit, items.length + 1));
    onChange([...items, blankValue(shapeOf(schemaAt(items.length), root), root)]);
  }

  function remove(index: number): void {
    setRemovals([...removals, index]);
    onChange(items.toSpliced(index, 1));
  }

  return (
    <Group field={props} heading={heading} closed={!Array.isArray(value) && shape.prefix.length > 0}>
      {shown.map((item, index) => {
        const fixed = index < shape.prefix.length;
        const label = (fixed && asString(flatten(schemaAt(index), root).title)) || `Item ${index + 1}`;
        return (
          <SchemaField
            key={keyAt(index)}
            kept
            schema={schemaAt(index) ?? true}
            name={name}
            label={label}
            pointer={childPointer(pointer, index)}
            value={item}
            onChange={(next) => onChange(items.with(index, next ?? null))}
            actions={
              !fixed && <RemoveButton label={`item ${index + 1} of ${heading.label}`} onClick={() => remove(index)} />
            }
          />
        );
      })}
      {items.length > limit ? (
        <div>
          <ShowMore remaining={formatCount(items.length - limit, 'item')} onClick={() => setLimit(limit + PAGE)} />
        </div>
      ) : (
        hasRoom && (
          <AddButton label={`Add item to ${heading.label}`} onClick={add}>
            Add item
          </AddButton>
        )
      )}
    </Group>
  );
}
