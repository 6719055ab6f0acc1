import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn.ts';
import { useFieldControl } from './field.tsx';

export const CONTROL_CLASS = cn(
  'w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 text-ink text-sm shadow-card',
  '-outline-offset-1 hover:border-control disabled:opacity-50 aria-invalid:border-danger aria-invalid:outline-danger',
);

interface Monospace {
  mono?: boolean;
}

export function Input({ mono, className, ...rest }: ComponentProps<'input'> & Monospace): ReactNode {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      className={cn(CONTROL_CLASS, 'h-8', mono && 'font-mono text-xs', className)}
      {...useFieldControl()}
      {...rest}
    />
  );
}

/** Grows with its text. */
export function Textarea({ mono, className, ...rest }: ComponentProps<'textarea'> & Monospace): ReactNode {
  return (
    <textarea
      spellCheck={false}
      className={cn(
        CONTROL_CLASS,
        'field-sizing-content max-h-72 min-h-20 py-1.25',
        mono && 'font-mono text-xs/5',
        className,
      )}
      {...useFieldControl()}
      {...rest}
    />
  );
}
