import type { ReactNode } from 'react';
import type { Risk } from '../../../app/api/views/tool-view.ts';
import { Badge } from '../../ui/badge.tsx';
import type { Tone } from '../../ui/tone.ts';

/** From least to most. */
export const RISKS: Record<Risk, { label: string; tone: Tone; meaning: string }> = {
  'read-only': { label: 'Read-only', tone: 'neutral', meaning: 'Its server says that it changes nothing.' },
  changes: { label: 'Changes', tone: 'warning', meaning: 'Its server says that it changes things.' },
  unknown: { label: 'Not stated', tone: 'neutral', meaning: 'Its server does not say, so it may change anything.' },
  destructive: { label: 'Destructive', tone: 'danger', meaning: 'Its server says that it can delete or overwrite.' },
};

export function RiskBadge({ risk }: { risk: Risk }): ReactNode {
  const { label, tone } = RISKS[risk];
  return (
    <Badge
      tone={tone}
      className={risk === 'unknown' ? 'border border-line-strong border-dashed bg-transparent' : undefined}
    >
      {label}
    </Badge>
  );
}
