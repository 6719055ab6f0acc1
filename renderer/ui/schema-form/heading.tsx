import type { ReactNode } from 'react';
import { Button } from '../button.tsx';
import { shorten } from '../format.ts';
import { asString } from '../json.ts';
import { LongText } from '../long-text.tsx';
import { type ControlProps, useForm } from './form-context.ts';
import { blankValue } from './initial-value.ts';
import { errorAt } from './pointer.ts';

export interface Heading {
  label: string;
  hint?: string;
  help?: ReactNode;
  error?: string;
  actions?: ReactNode;
}

/** The words and small controls around a field. `shownKeys` are the children that show their own errors. */
export function useHeading(props: ControlProps, shownKeys?: readonly string[]): Heading {
  const { shape, value, onChange, pointer, name, label, optional, kept, actions } = props;
  const { errors, root } = useForm();
  const text = shorten(label || asString(shape.keywords.title) || name || 'Value', 200);
  const description = asString(shape.keywords.description);
  const isNull = value === null;
  // Leaving an optional field out nearly always says the same as null, which raw JSON can still give.
  const offersNull = shape.nullable && (!optional || isNull);
  const toggleNull = (): void => onChange(isNull ? (kept ? blankValue(shape, root) : undefined) : null);
  return {
    label: text,
    hint: optional ? 'optional' : undefined,
    help: description && <LongText text={description} initial={400} />,
    error: errorAt(errors, pointer, shownKeys),
    actions: (offersNull || actions) && (
      <>
        {offersNull && (
          <Button
            variant="ghost"
            size="sm"
            aria-label={`Set ${text} to null`}
            aria-pressed={isNull}
            onClick={toggleNull}
            className="h-6 px-1.5 font-mono aria-pressed:bg-accent-soft aria-pressed:text-accent"
          >
            null
          </Button>
        )}
        {actions}
      </>
    ),
  };
}
