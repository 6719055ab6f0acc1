import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn.ts';
import { Tooltip } from './tooltip.tsx';

const VARIANTS = {
  primary: 'bg-accent text-on-accent shadow-card hover:bg-accent/90',
  secondary: 'border border-line-strong bg-raised text-ink shadow-card hover:border-control',
  ghost: 'text-muted hover:bg-hover hover:text-ink aria-expanded:text-ink',
  danger: 'bg-danger text-on-accent shadow-card hover:bg-danger/90',
};

const SIZES = { sm: 'h-7 px-2.5 text-xs [&>svg]:size-3.5', md: 'h-8 px-3 text-sm' };

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
}

export interface ButtonProps extends ComponentProps<'button'>, Look {
  icon?: LucideIcon;
  /** Shows a spinner and ignores presses. Unlike `disabled`, it keeps the keyboard focus. */
  pending?: boolean;
  /** Ignores the second half of a double click, for a button that means something else by then. */
  singleClick?: boolean;
}

/** The classes of a button, for a link that should look like one. */
export function buttonClass({ variant = 'secondary', size = 'md' }: Look = {}): string {
  return cn(
    'inline-flex shrink-0 select-none items-center justify-center gap-1.5 whitespace-nowrap rounded-md font-medium',
    'disabled:pointer-events-none disabled:opacity-50 aria-disabled:cursor-progress',
    VARIANTS[variant],
    SIZES[size],
  );
}

export function Button({
  variant,
  size,
  icon: Icon,
  pending,
  singleClick,
  className,
  onClick,
  children,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-disabled={pending || undefined}
      className={cn(buttonClass({ variant, size }), className)}
      onClick={(event) => (pending || (singleClick && event.detail > 1) ? event.preventDefault() : onClick?.(event))}
      {...rest}
    >
      {pending ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export interface IconButtonProps extends Omit<ButtonProps, 'children'> {
  icon: LucideIcon;
  /** The tooltip and the accessible name. */
  label: string;
}

export function IconButton({ label, variant = 'ghost', size, className, ...rest }: IconButtonProps): ReactNode {
  return (
    <Tooltip content={label}>
      <Button
        aria-label={label}
        variant={variant}
        size={size}
        className={cn('px-0', size === 'sm' ? 'w-7' : 'w-8', className)}
        {...rest}
      />
    </Tooltip>
  );
}
