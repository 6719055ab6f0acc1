import { CalendarClock, Gauge, Hand, Pencil, Play, Repeat, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Run } from '../../../app/automation/rule.ts';
import type { AutomationView } from '../../../app/automation/views.ts';
import { api } from '../../hub/api.ts';
import { isClient } from '../../hub/client-calls.ts';
import { orToast } from '../../hub/use-action.ts';
import { Badge } from '../../ui/badge.tsx';
import { IconButton } from '../../ui/button.tsx';
import { shorten } from '../../ui/format.ts';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { Switch } from '../../ui/switch.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { OutcomeLabel } from '../activity/outcome.tsx';
import { formatMoment } from './moment.ts';
import { describeWeekly, weeklyOf } from './weekly.ts';

const HOLDING = { true: 'Holds now', false: 'Does not hold now', null: 'No reading now' };

interface AutomationRowProps {
  view: AutomationView;
  onEdit(): void;
  onCancel(): void;
}

export function AutomationRow({ view, onEdit, onCancel }: AutomationRowProps): ReactNode {
  const { id, client, state, tool, permission, problem, lastRun } = view;
  const title = titleOf(view);
  const label = shorten(`${title}: ${tool}`, 200);
  const icon = view.kind === 'trigger' ? Gauge : view.cron ? Repeat : CalendarClock;
  const next = nextOf(view);
  return (
    <li aria-label={label} className="flex items-start gap-3 p-4">
      <IconTile icon={icon} tone={state === 'on' ? (problem ? 'warning' : 'accent') : 'neutral'} />
      <div className="wrap-anywhere flex min-w-0 flex-1 flex-col gap-0.5">
        <div className="flex flex-wrap items-center gap-x-2">
          <h3 className="line-clamp-2 font-medium">{title}</h3>
          {isClient(client) && <Badge>By {shorten(client, 40)}</Badge>}
          {view.kind === 'schedule' && view.catchUp && <Badge>Catches up</Badge>}
          {permission === 'ask' && state !== 'finished' && (
            <Badge tone="warning" icon={Hand}>
              Needs approval
            </Badge>
          )}
        </div>
        <p className="line-clamp-2 font-mono text-xs/5">
          {tool} <span className="text-muted">{shorten(describeArguments(view.arguments), 400)}</span>
        </p>
        <p className="flex flex-wrap items-center gap-x-4 text-muted text-xs/5">
          {next && <span>{next}</span>}
          {lastRun ? <LastRun run={lastRun} /> : <span>Has not run</span>}
        </p>
        {problem && <p className="text-warning text-xs/5">{problem}</p>}
        {lastRun?.reason && !problem && <p className="line-clamp-2 text-muted text-xs/5">{lastRun.reason}</p>}
      </div>
      <div className="flex h-9 shrink-0 items-center gap-1">
        {state !== 'finished' && (
          <Switch
            aria-label={label}
            checked={state === 'on'}
            onChange={(enabled) => orToast(api.automation.switch.mutate({ id, enabled }))}
            className="mr-2"
          />
        )}
        <IconButton
          singleClick
          icon={Play}
          size="sm"
          label="Run now"
          pending={lastRun?.outcome === 'running'}
          onClick={() => orToast(api.automation.start.mutate({ id }))}
        />
        <Menu label={`More for ${label}`}>
          <MenuItem icon={Pencil} onSelect={onEdit}>
            Edit
          </MenuItem>
          <MenuItem danger icon={Trash2} onSelect={onCancel}>
            {state === 'finished' ? 'Delete' : 'Cancel and delete'}
          </MenuItem>
        </Menu>
      </div>
    </li>
  );
}

export function titleOf(view: AutomationView): string {
  if (view.kind === 'trigger') return `When ${view.condition} on ${view.device}`;
  if (view.cron === null) return `Once, ${formatMoment(String(view.at))}`;
  const weekly = weeklyOf(view.cron);
  return (weekly ? describeWeekly(weekly) : `Cron ${view.cron}`) + zoneIfForeign(view.nextRunAt);
}

/** A pattern follows the hub's clock, and every other time shows by this page's. */
function zoneIfForeign(time: string | null): string {
  const isOwnClock = !time || Date.parse(time.slice(0, 19)) === Date.parse(time);
  return isOwnClock ? '' : ` (UTC${time.slice(19)})`;
}

export function describeArguments(given: AutomationView['arguments']): string {
  return Object.entries(given)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(', ');
}

function nextOf(view: AutomationView): string | null {
  if (view.state !== 'on') return view.state === 'off' ? 'Switched off' : null;
  if (view.kind === 'schedule') return view.nextRunAt && `Next run ${formatMoment(view.nextRunAt)}`;
  const cooling = view.coolsDownUntil ? `, cooling down until ${formatMoment(view.coolsDownUntil)}` : '';
  return HOLDING[`${view.holdsNow}`] + cooling;
}

function LastRun({ run: { at, outcome, callId } }: { run: Run }): ReactNode {
  return (
    <Link href={`/activity/${callId ?? ''}`} className="inline-flex items-center gap-1.5 rounded-sm hover:underline">
      {outcome === 'skipped' ? (
        <span className="inline-flex items-center gap-2 text-warning">
          <StatusDot status="warning" />
          Skipped
        </span>
      ) : (
        <OutcomeLabel outcome={outcome} callId={callId ?? undefined} />
      )}
      <TimeAgo time={at} />
    </Link>
  );
}
