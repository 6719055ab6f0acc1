import { isOffered } from '../gateway/inventory/view.ts';
import type { Rules } from '../policy/rules/rules.ts';
import type { Action } from '../policy/rules/schema.ts';
import type { JsonObject } from '../protocol/messages.ts';
import type { Readings } from './readings.ts';
import { isFinished, nextTime, type Rule, type Run } from './rule.ts';
import type { Targets } from './targets.ts';
import { localIso } from './times.ts';
import { coolsUntil } from './triggers.ts';

interface CommonView {
  id: string;
  client: string;
  state: 'on' | 'off' | 'finished';
  /** As clients see it now. */
  tool: string;
  /** Without secrets. */
  arguments: JsonObject;
  /** What the person's rules say of its call now. Null while its tool is gone. */
  permission: Action | null;
  /** Why it would not run now. */
  problem: string | null;
  lastRun: Run | null;
}

interface ScheduleView extends CommonView {
  kind: 'schedule';
  /** One of these two is set. */
  at: string | null;
  cron: string | null;
  catchUp: boolean;
  nextRunAt: string | null;
}

interface TriggerView extends CommonView {
  kind: 'trigger';
  device: string;
  condition: string;
  cooldownMinutes: number;
  /** Null while a reading that it needs is missing or stale. */
  holdsNow: boolean | null;
  coolsDownUntil: string | null;
}

/** Times are in ISO 8601, with the hub's offset. */
export type AutomationView = ScheduleView | TriggerView;

export interface ViewParts {
  targets: Targets;
  readings: Readings;
  rules: Rules;
}

export function viewOf(rule: Rule, { targets, readings, rules }: ViewParts): AutomationView {
  const { id, client, enabled, when, target, lastRun } = rule;
  const entry = targets.entryOf(target);
  const sent = { ...entry?.tuning?.defaults, ...targets.argumentsOf(target), ...entry?.tuning?.fixed };
  const own = entry ? rules.decide(client, entry, sent).action : null;
  const permission = own === 'allow' && targets.stepsThatAsk(target, client).length > 0 ? 'ask' : own;
  const state = isFinished(rule) ? 'finished' : enabled ? 'on' : 'off';
  const problem =
    targets.obstacleTo(rule) ??
    targets.obstacleIn(target, { client, isAutomatic: true }) ??
    (permission === 'block'
      ? 'A rule blocks its call.'
      : entry && !isOffered(entry)
        ? 'Its tool is off or withheld.'
        : null);
  const common: CommonView = {
    id,
    client,
    state,
    tool: entry?.name ?? target.name,
    arguments: targets.shownArgumentsOf(target),
    permission,
    problem: state === 'finished' ? null : problem,
    lastRun: lastRun ? { ...lastRun, at: localIso(lastRun.at) } : null,
  };
  const shown = (time: number | undefined): string | null => (enabled && time ? localIso(time) : null);
  if (when.type !== 'trigger') {
    const [at, cron] = when.type === 'once' ? [localIso(when.at), null] : [null, when.cron];
    return { kind: 'schedule', ...common, at, cron, catchUp: when.catchUp, nextRunAt: shown(nextTime(rule)) };
  }
  const device = readings.find(when.device);
  const mayKnow = device && readings.mayWatch(client, device);
  return {
    kind: 'trigger',
    ...common,
    device: (device ?? when.device).name,
    condition: when.condition,
    cooldownMinutes: when.cooldownMinutes,
    holdsNow: mayKnow ? readings.holds(when) : null,
    coolsDownUntil: shown(coolsUntil(rule)),
  };
}

/** What to expect of a rule that was just saved. */
export function outlookOf(rule: Rule, parts: ViewParts): string {
  const view = viewOf(rule, parts);
  if (view.state === 'off') return 'It is switched off.';
  const approval = view.permission === 'ask' ? ' Each run waits for approval in Patchbay.' : '';
  if (view.kind === 'schedule') return `It runs ${view.cron ? 'next ' : ''}at ${view.nextRunAt ?? view.at}.${approval}`;
  const missing = rule.when.type === 'trigger' ? parts.readings.whatIsMissing(rule.when) : '';
  const rest = `${missing && ` ${missing}`}${approval}`;
  if (view.holdsNow === false) return `The condition does not hold now. It fires when that changes.${rest}`;
  if (view.holdsNow)
    return `The condition holds now, and nothing was run. It fires the next time that it becomes true.${rest}`;
  return `Whether the condition holds is not known, and it never fires on a missing reading.${rest}`;
}
