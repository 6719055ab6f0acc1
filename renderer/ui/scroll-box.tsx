import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn.ts';

/** A box that the keyboard can scroll. */
export function ScrollBox({ label, className, ...rest }: ComponentProps<'div'> & { label: string }): ReactNode {
  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset would announce a form.
    <div
      role="group"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: only a focused box scrolls with the arrow keys.
      tabIndex={0}
      className={cn('relative min-h-0 min-w-0 overflow-auto rounded-[inherit] -outline-offset-2', className)}
      {...rest}
    />
  );
}
