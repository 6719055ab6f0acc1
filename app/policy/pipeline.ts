import type { Activity } from '../activity/activity.ts';
import type { Inventory } from '../gateway/inventory/inventory.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { announceStop, withdrawAtStop } from './announce-stop.ts';
import type { Approvals } from './approvals.ts';
import { breaker } from './breaker.ts';
import { cache } from './cache.ts';
import { type CutResults, cap } from './cap.ts';
import { inFlightLimit } from './in-flight-limit.ts';
import { mask } from './mask.ts';
import { notes } from './notes.ts';
import { once } from './once.ts';
import { pause } from './pause.ts';
import { approval, block } from './permissions.ts';
import { presetArguments } from './preset-arguments.ts';
import { rateLimit, tokenRate } from './rate-limits.ts';
import { record } from './record.ts';
import type { Rules } from './rules/rules.ts';
import type { Call, Next, ServerCall, Stage } from './stage.ts';
import { switches } from './switches.ts';

export interface PipelineParts {
  activity: Activity;
  settings: SettingsStore;
  inventory: Inventory;
  rules: Rules;
  approvals: Approvals;
  cutResults: CutResults;
}

/** The one path that every call takes, whoever makes it. A call to no server's tool ends at `answerItself`. */
export function createPipeline(parts: PipelineParts, forward: Next<ServerCall>, answerItself: Next): Next {
  const { activity, settings, rules } = parts;
  const toServer = chain(
    [
      switches,
      // Before the rules, so that a condition and an approver see what the server will get.
      presetArguments,
      block(rules),
      rateLimit(rules),
      once(rules),
      withdrawAtStop(activity),
      approval(parts),
      // A result comes back through these in reverse, so it is masked before any of it is set aside.
      notes(rules),
      cap(rules, parts.cutResults),
      mask(rules),
      cache(rules, settings),
      breaker(),
    ],
    forward,
  );
  const limited = chain([pause(settings), tokenRate(), inFlightLimit()], (call) =>
    call.entry ? toServer(call as ServerCall) : answerItself(call),
  );
  // A stop skips every stage that could delay it, refuse it or answer for it.
  const toStop = chain([switches, announceStop(activity), approval(parts), notes(rules), mask(rules)], forward);
  // The log comes first, so that it sees refusals too.
  return chain([record(activity, settings)], (call) =>
    call.entry?.isStop ? toStop(call as ServerCall) : limited(call),
  );
}

function chain<C extends Call>(stages: Stage<C>[], last: Next<C>): Next<C> {
  return stages.reduceRight<Next<C>>((next, stage) => (call) => stage(call, next), last);
}
