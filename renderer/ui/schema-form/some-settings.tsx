import type { ReactNode } from 'react';
import { asArray, asObject } from '../json.ts';
import type { FieldErrors } from './pointer.ts';
import { SchemaForm } from './schema-form.tsx';

type Values = Record<string, unknown>;

export interface SomeSettingsProps {
  schema: Values;
  /** The properties to show. The others keep their values. */
  keys: string[];
  value: Values;
  onChange(value: Values): void;
  errors: FieldErrors;
}

/** A form for part of a manifest's settings. */
export function SomeSettings({ schema, keys, value, onChange, errors }: SomeSettingsProps): ReactNode {
  const isShown = (key: string): boolean => keys.includes(key);
  return (
    <SchemaForm
      isSettings
      schema={{
        ...schema,
        properties: pick(asObject(schema.properties), isShown),
        required: asArray(schema.required).filter((key) => isShown(String(key))),
      }}
      value={pick(value, isShown)}
      onChange={(part) => onChange({ ...pick(value, (key) => !isShown(key)), ...asObject(part) })}
      errors={pick(errors, (pointer) => isShown(pointer.split('/')[1] ?? ''))}
    />
  );
}

function pick<T>(record: Record<string, T>, keeps: (key: string) => boolean): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => keeps(key)));
}
