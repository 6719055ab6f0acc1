import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn.ts';

export function Card({ className, ...rest }: ComponentProps<'div'>): ReactNode {
  return <div className={cn('min-w-0 rounded-xl border bg-surface p-4 shadow-card', className)} {...rest} />;
}
