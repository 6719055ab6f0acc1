import { Check, Minus } from 'lucide-react';
import { Checkbox as Radix } from 'radix-ui';
import { type ComponentProps, type ReactNode, useId } from 'react';
import { cn } from './cn.ts';
import { useFieldControl } from './field.tsx';

interface CheckboxProps extends Omit<ComponentProps<'button'>, 'onChange'> {
  checked: boolean | 'indeterminate';
  onChange(checked: boolean): void;
  /** The visible label. Without one, give `aria-label` or use a `Field`. */
  children?: ReactNode;
}

export function Checkbox({ checked, onChange, children, className, ...rest }: CheckboxProps): ReactNode {
  const attributes = { id: useId(), ...useFieldControl(), ...rest };
  const Mark = checked === 'indeterminate' ? Minus : Check;
  return (
    <span className={cn('inline-flex min-w-0 items-start gap-2', className)}>
      <Radix.Root
        checked={checked}
        onCheckedChange={(next) => onChange(next === true)}
        className={cn(
          'relative my-0.5 grid size-4 shrink-0 place-items-center rounded-sm border text-on-accent',
          'before:absolute before:-inset-1.5 disabled:opacity-50',
          checked ? 'border-accent bg-accent' : 'border-control bg-surface',
        )}
        {...attributes}
      >
        <Radix.Indicator>
          <Mark className="size-3 stroke-3" />
        </Radix.Indicator>
      </Radix.Root>
      {children && (
        <label htmlFor={attributes.id} className="wrap-anywhere min-w-0">
          {children}
        </label>
      )}
    </span>
  );
}
