import type { Activity } from '../activity/activity.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { inFlightLimit } from './in-flight-limit.ts';
import { pause } from './pause.ts';
import { record } from './record.ts';
import type { Next } from './stage.ts';
import { switches } from './switches.ts';
import { tokenRate } from './token-rate.ts';

/** The one path that every call takes, whoever makes it. The log comes first, so that it sees refusals too. */
export function createPipeline(
  { activity, settings }: { activity: Activity; settings: SettingsStore },
  forward: Next,
): Next {
  const stages = [record(activity), pause(settings), switches, tokenRate(), inFlightLimit()];
  return stages.reduceRight<Next>((next, stage) => (call) => stage(call, next), forward);
}
