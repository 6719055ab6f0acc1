import { type ReactNode, useState } from 'react';
import { formatCount } from '../format.ts';
import { asObject, isObject, own } from '../json.ts';
import { ShowMore } from '../show-more.tsx';
import { withKey } from './edit-object.ts';
import { type ControlProps, useForm } from './form-context.ts';
import { Group } from './group.tsx';
import { useHeading } from './heading.tsx';
import { MapEntries } from './map-entries.tsx';
import { childPointer } from './pointer.ts';
import type { ShapeOf } from './shape.ts';

const PAGE = 60;

export function ObjectField(props: ControlProps<ShapeOf<'object'>>): ReactNode {
  const { shape, value, onChange, pointer } = props;
  const { SchemaField } = useForm();
  const [limit, setLimit] = useState(PAGE);
  const object = asObject(value);
  const closed = !isObject(value) && pointer !== '';
  const properties = shape.properties.slice(0, limit);
  const declared = new Set(shape.properties.map((property) => property.key));
  const extraKeys = Object.keys(object)
    .filter((key) => !declared.has(key))
    .slice(0, limit);
  const hidden = new Set([...declared, ...Object.keys(object)]).size - properties.length - extraKeys.length;
  const heading = useHeading(props, closed ? [] : [...properties.map((property) => property.key), ...extraKeys]);

  return (
    <Group field={props} heading={heading} closed={closed}>
      {properties.map(({ key, schema, required }) => (
        <SchemaField
          key={key}
          schema={schema}
          name={key}
          pointer={childPointer(pointer, key)}
          optional={!required}
          value={own(object, key)}
          onChange={(next) => onChange(withKey(object, key, next))}
        />
      ))}
      <MapEntries field={props} label={heading.label} keys={extraKeys} />
      {hidden > 0 && (
        <div>
          <ShowMore remaining={formatCount(hidden, 'field')} onClick={() => setLimit(limit + PAGE)} />
        </div>
      )}
      {properties.length + extraKeys.length === 0 && !shape.extra && <p className="text-muted">Nothing to fill in.</p>}
    </Group>
  );
}
