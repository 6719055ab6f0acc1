import type { Timing } from '../../../app/automation/timing.ts';
import type { AutomationView } from '../../../app/automation/views.ts';
import { cronOf, DAYS, type Weekly, weeklyOf } from './weekly.ts';

/** A schedule or a trigger as it stands in its form. */
export interface Draft extends Weekly {
  id?: string;
  kind: AutomationView['kind'];
  client: string;
  tool: string;
  arguments: unknown;
  way: 'weekly' | 'at' | 'in' | 'cron';
  /** In the page's time zone, as its control has it. */
  at: string;
  minutes: string;
  cron: string;
  catchUp: boolean;
  device: string;
  condition: string;
  cooldown: string;
}

export interface DraftProps {
  draft: Draft;
  change(part: Partial<Draft>): void;
}

export function newDraft(kind: Draft['kind']): Draft {
  const nextHour = new Date();
  nextHour.setHours(nextHour.getHours() + 1, 0, 0, 0);
  return {
    kind,
    client: 'window',
    tool: '',
    arguments: {},
    way: 'weekly',
    time: '08:00',
    days: DAYS,
    at: inControl(nextHour),
    minutes: '30',
    cron: '0 * * * *',
    catchUp: false,
    device: '',
    condition: '',
    cooldown: '5',
  };
}

export function draftOf(view: AutomationView): Draft {
  const { id, client, tool } = view;
  const draft = { ...newDraft(view.kind), id, client, tool, arguments: view.arguments };
  if (view.kind === 'trigger')
    return { ...draft, device: view.device, condition: view.condition, cooldown: String(view.cooldownMinutes) };
  const { at, cron, catchUp } = view;
  if (cron === null) return { ...draft, catchUp, way: 'at', at: inControl(new Date(String(at))) };
  const weekly = weeklyOf(cron);
  return { ...draft, catchUp, cron, ...weekly, way: weekly ? 'weekly' : 'cron' };
}

/** What the hub is asked for, or else what is still to be filled in. */
export function timingOf(draft: Draft): Timing | string {
  const { kind, way, time, days, at, minutes, cron, catchUp, device, condition, cooldown } = draft;
  if (kind === 'trigger') {
    if (!condition.trim()) return 'Write a condition.';
    if (!cooldown || Number(cooldown) < 0) return 'Give the cool-down in minutes, or 0 for none.';
    return { kind, device, condition, cooldownMinutes: Number(cooldown) };
  }
  switch (way) {
    case 'weekly':
      return time && days.length > 0 ? { kind, catchUp, cron: cronOf(draft) } : 'Pick a time and at least one day.';
    case 'at':
      return Date.parse(at) ? { kind, catchUp, at: new Date(at).toISOString() } : 'Pick a date and a time.';
    case 'in':
      return Number(minutes) > 0 ? { kind, catchUp, inMinutes: Number(minutes) } : 'Give a number of minutes.';
    case 'cron':
      return cron.trim() ? { kind, catchUp, cron } : 'Write a pattern.';
  }
}

function inControl(time: Date): string {
  // Swedish dates are in ISO order.
  return time.toLocaleString('sv').replace(' ', 'T').replace(/:00$/, '');
}
