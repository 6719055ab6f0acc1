import type { Run } from '../automation/rule.ts';
import type { AutomationView } from '../automation/views.ts';
import { localTime } from './output.ts';

const HOLDING = { true: 'holds now', false: 'does not hold now', null: 'no reading now' };

export function describeAutomation(view: AutomationView): string {
  const { id, kind, client, state, tool, permission, problem, lastRun } = view;
  const facts = {
    Calls: `${tool} ${JSON.stringify(view.arguments)}${permission === 'ask' ? ', after approval' : ''}`,
    When: whenOf(view),
    Next: view.kind === 'schedule' && view.nextRunAt && localTime(view.nextRunAt),
    Last: lastRun && `${localTime(lastRun.at)}, ${describeRun(lastRun)}`,
    Problem: problem,
  };
  return [`${id}  ${kind} of "${client}", ${state}`, ...factLines(facts)].join('\n');
}

/** A fact that is empty gets no line. */
export function factLines(facts: Record<string, unknown>): string[] {
  return Object.entries(facts).flatMap(([label, text]) => (text ? `  ${label.padEnd(8)} ${text}` : []));
}

export function describeRun({ outcome, reason }: Run): string {
  return reason ? `${outcome}: ${reason.replace(/\s+/g, ' ')}` : outcome;
}

export function describeHolding(holdsNow: boolean | null): string {
  return HOLDING[`${holdsNow}`];
}

function whenOf(view: AutomationView): string {
  if (view.kind === 'trigger')
    return `${view.condition} on ${view.device} (${describeHolding(view.holdsNow)}), at most every ${view.cooldownMinutes} min`;
  return `${view.at ? `once, at ${localTime(view.at)}` : `cron ${view.cron}`}${view.catchUp ? ', catching up' : ''}`;
}
