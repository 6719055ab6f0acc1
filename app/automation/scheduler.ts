import { nextTime, type Rule } from './rule.ts';
import type { RuleStore } from './rule-store.ts';
import type { Runner } from './runner.ts';
import { HOUR, localIso, MINUTE } from './times.ts';

/** A run that is later than this was missed. */
const GRACE_MS = MINUTE;
/** A clock that goes back by less repeats no run. One that goes back by more had been wrong. */
const LARGEST_SETBACK_MS = 3 * HOUR;

/** Runs or skips the schedules that are due. Gives the time at which the next one is. */
export function runDueSchedules(store: RuleStore, runner: Pick<Runner, 'run' | 'skip'>): number {
  const now = Date.now();
  const handled = { handledUntil: new Date(now).toISOString() };
  for (const rule of store.rules.filter(({ enabled }) => enabled)) {
    if (rule.when.type === 'cron' && Date.parse(rule.handledUntil) > now + LARGEST_SETBACK_MS)
      store.note(rule.id, handled);
    const due = nextTime(rule);
    if (due === undefined || due > now) continue;
    // Recorded first, so that a crash cannot make it run twice.
    store.note(rule.id, handled);
    const wasMissed = now - due > GRACE_MS;
    if (wasMissed && !catchesUp(rule))
      runner.skip(rule, `It was due at ${localIso(due)}, while Patchbay was not running or the computer was asleep.`);
    const isOnTime = (nextTime(rule, Math.max(due - 1, now - GRACE_MS - 1)) ?? Number.POSITIVE_INFINITY) <= now;
    if (isOnTime) void runner.run(rule);
    else if (catchesUp(rule)) void runner.run(rule, `to catch up on ${localIso(due)}`);
  }
  return Math.min(...store.rules.flatMap((rule) => (rule.enabled && nextTime(rule)) || []));
}

function catchesUp({ when }: Rule): boolean {
  return when.type !== 'trigger' && when.catchUp;
}
