import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from './cn.ts';
import { TONE_BACKGROUND, TONE_TEXT, type Tone } from './tone.ts';

/** The icon at the start of a card or a row. */
export function IconTile({ icon: Icon, tone = 'neutral' }: { icon: LucideIcon; tone?: Tone }): ReactNode {
  return (
    <span className={cn('grid size-9 shrink-0 place-items-center rounded-lg', TONE_BACKGROUND[tone], TONE_TEXT[tone])}>
      <Icon />
    </span>
  );
}
