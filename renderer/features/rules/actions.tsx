import { Ban, CirclePlay, Hand, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Action } from '../../../app/policy/rules/schema.ts';
import { Badge } from '../../ui/badge.tsx';
import type { Tone } from '../../ui/tone.ts';

export const ACTIONS: Record<Action, { label: string; icon: LucideIcon; tone: Tone; meaning: string }> = {
  allow: { label: 'Allow', icon: CirclePlay, tone: 'success', meaning: 'The call runs at once.' },
  ask: { label: 'Ask', icon: Hand, tone: 'accent', meaning: 'The call waits until you approve it.' },
  block: { label: 'Block', icon: Ban, tone: 'danger', meaning: 'The call is refused.' },
};

export const ACTION_CHOICES = Object.entries(ACTIONS).map(([value, { label, icon }]) => ({
  value: value as Action,
  label,
  icon,
}));

export function ActionBadge({ action }: { action: Action }): ReactNode {
  const { label, icon, tone } = ACTIONS[action];
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}
