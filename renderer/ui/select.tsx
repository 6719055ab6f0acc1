import { ChevronsUpDown } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn.ts';
import { useFieldControl } from './field.tsx';
import { CONTROL_CLASS } from './input.tsx';

interface SelectProps<Value extends string> extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  value: Value | undefined;
  onChange(value: NoInfer<Value>): void;
  options: readonly { value: Value; label: string; disabled?: boolean }[];
  /** Shown while `value` is none of the options. */
  placeholder?: string;
}

/** The system's own menu, which stays quick with thousands of options. */
export function Select<Value extends string>({
  value,
  onChange,
  options,
  placeholder = 'Choose…',
  className,
  ...rest
}: SelectProps<Value>): ReactNode {
  const chosen = options.some((option) => option.value === value);
  return (
    <div className={cn('relative min-w-0', className)}>
      <select
        value={chosen ? value : ''}
        onChange={(event) => onChange(event.target.value as Value)}
        className={cn(CONTROL_CLASS, 'block h-8 appearance-none truncate pr-8 *:text-ink', !chosen && 'text-muted')}
        {...useFieldControl()}
        {...rest}
      >
        {!chosen && (
          <option value="" hidden>
            {placeholder}
          </option>
        )}
        {options.map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled}>
            {option.label}
          </option>
        ))}
      </select>
      <ChevronsUpDown className="pointer-events-none absolute inset-y-0 right-2.5 my-auto size-3.5 text-muted" />
    </div>
  );
}
