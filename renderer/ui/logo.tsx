import type { ReactNode } from 'react';
import mark from '../../resources/icons/source/mark.svg';
import { cn } from './cn.ts';

interface LogoProps {
  size?: number;
  withName?: boolean;
  className?: string;
}

export function Logo({ size = 24, withName, className }: LogoProps): ReactNode {
  return (
    <span className={cn('inline-flex shrink-0 items-center gap-2 font-semibold text-base tracking-tight', className)}>
      <img src={mark} alt={withName ? '' : 'Patchbay'} width={size} height={size} draggable={false} />
      {withName && 'Patchbay'}
    </span>
  );
}
