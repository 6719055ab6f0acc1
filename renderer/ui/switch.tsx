import { Switch as Radix } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn.ts';
import { useFieldControl } from './field.tsx';

interface SwitchProps extends Omit<ComponentProps<'button'>, 'onChange' | 'children'> {
  checked: boolean;
  onChange(checked: boolean): void;
  /** Ignores presses while a change is on its way, and keeps the keyboard focus. */
  pending?: boolean;
}

/** Give it `aria-label`, or use a `Field`. */
export function Switch({ checked, onChange, pending, className, ...rest }: SwitchProps): ReactNode {
  return (
    <Radix.Root
      checked={checked}
      onCheckedChange={pending ? undefined : onChange}
      aria-disabled={pending || undefined}
      className={cn(
        'relative inline-flex h-4.5 w-8 shrink-0 items-center rounded-full border border-transparent transition-colors',
        'before:absolute before:-inset-1 disabled:opacity-50',
        checked ? 'bg-accent' : 'bg-control',
        pending && 'animate-pulse cursor-progress',
        className,
      )}
      {...useFieldControl()}
      {...rest}
    >
      <Radix.Thumb className="size-3.5 translate-x-px rounded-full border border-transparent bg-surface transition-transform data-[state=checked]:translate-x-3.75" />
    </Radix.Root>
  );
}
