import type { Readings } from './readings.ts';
import type { Rule } from './rule.ts';
import type { RuleStore } from './rule-store.ts';
import type { Runner } from './runner.ts';
import { MINUTE } from './times.ts';

/** Fires each trigger whose condition has become true. While a reading is missing, a trigger stays as it was. */
export function fireTriggers(store: RuleStore, runner: Pick<Runner, 'run'>, readings: Pick<Readings, 'holds'>): void {
  for (const rule of store.rules) {
    const { id, when, enabled, held } = rule;
    if (when.type !== 'trigger' || !enabled) continue;
    const holds = readings.holds(when);
    if (holds === false && held) store.note(id, { held: false });
    if (!holds || held || coolsUntil(rule)) continue;
    // Recorded first, so that a restart cannot make it fire twice.
    store.note(id, { held: true, firedAt: new Date().toISOString() });
    void runner.run(rule, `since ${when.condition}`);
  }
}

/** When a trigger's cool-down ends, if it is in one. */
export function coolsUntil({ when, firedAt }: Rule): number | undefined {
  if (when.type !== 'trigger' || !firedAt) return undefined;
  const length = when.cooldownMinutes * MINUTE;
  // By distance, so that a clock which was set far back does not silence it.
  return Math.abs(Date.now() - Date.parse(firedAt)) < length ? Date.parse(firedAt) + length : undefined;
}
