import type { LucideIcon } from 'lucide-react';
import { RadioGroup as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { cn } from './cn.ts';

interface SegmentedProps<Value extends string> {
  label: string;
  value: Value | undefined;
  onChange(value: NoInfer<Value>): void;
  options: readonly { value: Value; label: string; icon?: LucideIcon; disabled?: boolean }[];
  size?: 'sm' | 'md';
  className?: string;
}

/** One of a few choices, all in view. */
export function Segmented<Value extends string>({
  label,
  value,
  onChange,
  options,
  size = 'md',
  className,
}: SegmentedProps<Value>): ReactNode {
  return (
    <Radix.Root
      aria-label={label}
      value={value ?? null}
      onValueChange={(next) => onChange(next as Value)}
      className={cn('inline-flex w-fit shrink-0 rounded-lg bg-hover p-0.5', className)}
    >
      {options.map(({ icon: Icon, ...option }) => (
        <Radix.Item
          key={option.value}
          value={option.value}
          disabled={option.disabled}
          className={cn(
            'flex flex-auto items-center justify-center gap-1.5 whitespace-nowrap rounded-md border border-transparent font-medium text-muted outline-offset-0',
            'enabled:hover:text-ink disabled:opacity-50 aria-checked:border-line-strong aria-checked:bg-raised aria-checked:text-ink aria-checked:shadow-card',
            size === 'sm' ? 'h-6 px-2 text-xs' : 'h-7 px-3',
          )}
        >
          {Icon && <Icon className="size-3.5" />}
          {option.label}
        </Radix.Item>
      ))}
    </Radix.Root>
  );
}
