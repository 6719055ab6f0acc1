import { type ComponentType, createContext, type ReactNode, useContext } from 'react';
import type { FieldErrors } from './pointer.ts';
import type { Shape } from './shape.ts';

/** Completions for the text field with this property name. */
export type Suggest = (fieldName: string, text: string) => Promise<readonly string[]> | readonly string[];

/** One place in the value. */
interface Slot {
  value: unknown;
  /** Undefined takes the value away. */
  onChange(value: unknown): void;
  pointer: string;
  /** The property's name, or for an item that of its list. */
  name: string;
  /** Wins over the schema's title. Null on the root, which has no heading. */
  label?: string | null;
  optional?: boolean;
  /** The place exists even with nothing in it, as an item of a list does. */
  kept?: boolean;
  actions?: ReactNode;
}

export interface SchemaFieldProps extends Slot {
  schema: unknown;
}

export interface ControlProps<Kind extends Shape = Shape> extends Slot {
  shape: Kind;
}

interface Form {
  root: unknown;
  errors: FieldErrors;
  suggest?: Suggest;
  isSettings?: boolean;
  /** Handed down, because fields and their containers would otherwise import each other. */
  SchemaField: ComponentType<SchemaFieldProps>;
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
  const form = useContext(FormContext);
  if (!form) throw new Error('A schema field must be inside a SchemaForm.');
  return form;
}
