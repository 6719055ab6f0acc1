import { isDeepStrictEqual } from 'node:util';
import { NEEDS_APPROVAL, UNAPPROVED_META_KEY } from '../../servers/kit/manifest.ts';
import type { Inventory } from '../gateway/inventory/inventory.ts';
import { firstText } from '../protocol/definitions.ts';
import type { Result } from '../protocol/messages.ts';
import { needsInput } from '../protocol/revisions.ts';
import { asksOnlyToAct } from '../upstream/manifests.ts';
import type { Approvals } from './approvals.ts';
import { Refusal } from './refusal.ts';
import { BY_OWN_DEFAULT, type Decision, type Rules } from './rules/rules.ts';
import { callKey, type Next, type ServerCall, type Stage } from './stage.ts';
import { checkOffered } from './switches.ts';

const NEXT_ROUND_MS = 10 * 60_000;

/** Refuses a blocked call before it counts against any limit. */
export function block(rules: Rules): Stage<ServerCall> {
  return async (call, next) => {
    decideOrRefuse(rules, call);
    return next(call);
  };
}

/** Holds an `ask` call until a person decides in Patchbay. */
export function approval({
  rules,
  approvals,
  inventory,
}: {
  rules: Rules;
  approvals: Approvals;
  inventory: Inventory;
}): Stage<ServerCall> {
  /** Approved calls whose server put a question. The client's answer comes as a second call. */
  const unfinished = new Set<string>();
  return async (call, next) => {
    const { action, by } = decideOrRefuse(rules, call);
    const harmless = by === BY_OWN_DEFAULT && !call.byPerson && (await withoutActing(call, next));
    if (harmless) return harmless;
    call.decisions.push(`${action === 'ask' ? 'Asked' : 'Allowed'} by ${by}`);
    if (action === 'allow') return next(call);
    const keyFor = (state: unknown): string => callKey(call, JSON.stringify([call.caller.client, state ?? null]));
    if (call.byPerson) call.decisions.push("Approved by the person's own click");
    else if ('inputResponses' in call.params && unfinished.delete(keyFor(call.params.requestState)))
      call.decisions.push('Approved in its first round');
    else {
      call.isHeld = true;
      await approvals.wait(call, by);
      call.isHeld = false;
      checkUnchanged(call, inventory);
      decideOrRefuse(rules, call);
    }
    const result = await next(call);
    if (needsInput(result)) {
      const key = keyFor(result.requestState);
      unfinished.add(key);
      setTimeout(() => unfinished.delete(key), NEXT_ROUND_MS).unref();
    }
    return result;
  };
}

/** A preview or a reading needs no approval, and only the server can tell one. Nothing comes of a call that would act. */
async function withoutActing(call: ServerCall, next: Next<ServerCall>): Promise<Result | undefined> {
  const { entry, params } = call;
  if (!asksOnlyToAct(entry.server.settings, entry.untuned.name)) return undefined;
  const result = await next({
    ...call,
    params: { ...params, _meta: { ...params._meta, [UNAPPROVED_META_KEY]: true } },
  });
  if (result.isError && firstText(result)?.startsWith(`${NEEDS_APPROVAL}:`)) return undefined;
  call.decisions.push(`Allowed by ${BY_OWN_DEFAULT}, since it changed nothing`);
  return result;
}

function decideOrRefuse(rules: Rules, { caller, entry, params, decisions }: ServerCall): Decision {
  const decision = rules.decide(caller.client, entry, params.arguments);
  if (decision.action !== 'block') return decision;
  decisions.push(`Blocked by ${decision.by}`);
  throw new Refusal(
    'BLOCKED',
    `This call to ${entry.name} is blocked in Patchbay, by ${decision.by}.`,
    'Only the user can change that.',
  );
}

/** Minutes may have passed. */
function checkUnchanged({ entry }: ServerCall, inventory: Inventory): void {
  const now = inventory
    .tools()
    .find(({ server, definition }) => server === entry.server && definition.name === entry.definition.name);
  if (now) checkOffered(now);
  if (now && isDeepStrictEqual(now.tuning, entry.tuning)) return;
  throw new Refusal(
    'CHANGED',
    `The tool ${entry.name} was changed while its call waited for approval.`,
    'List the tools, and call it again.',
  );
}
