import type { SettingsStore } from '../settings/settings-store.ts';
import { OwnServer } from '../upstream/own-server.ts';
import { RecentValues } from './recent-values.ts';
import type { Rules } from './rules/rules.ts';
import { callKey, type ServerCall, type Stage } from './stage.ts';

const MOST_LENGTH = 16_000_000;

/** Answers a read-only call with a recent result. Results are never shared across roles, nor by a per-client server. */
export function cache(rules: Rules, settings: SettingsStore): Stage<ServerCall> {
  const results = new RecentValues(MOST_LENGTH);
  /** Grows whenever results may have become stale, so that a read which was under way then is not kept. */
  let generation = 0;
  const forget = (prefix: string): void => {
    generation++;
    results.deleteWhere((key) => key.startsWith(prefix));
  };
  settings.on('change', () => forget(''));

  return async (call, next) => {
    const { caller, entry, params } = call;
    // Nothing here would hear that these have changed. A workflow's steps are cached one by one.
    if (entry.server instanceof OwnServer) return next(call);
    const prefix = `${entry.server.id} `;
    if (!entry.isReadOnly) return next(call).finally(() => forget(prefix));
    const seconds = Math.min(...rules.covering('cache', caller.client, entry).map((rule) => rule.seconds));
    if (!Number.isFinite(seconds) || 'task' in params || 'inputResponses' in params) return next(call);

    // A bundled server remembers which device each client last named.
    const { perClient, source } = entry.server.settings;
    const owner = [
      entry.server.restarts,
      rules.accessOf(caller.client).role,
      perClient ? caller.id : source.type === 'bundled' && caller.client,
    ];
    const key = prefix + callKey(call, JSON.stringify(owner));
    const kept = results.get(key);
    if (kept) {
      call.decisions.push('Answered from the cache');
      return JSON.parse(kept);
    }
    const startedIn = generation;
    let wasAsked = false;
    const ask: typeof caller.ask = (...question) => {
      wasAsked = true;
      return caller.ask(...question);
    };
    const result = await next({ ...call, caller: { ...caller, ask } });
    const isPlain = Array.isArray(result.content) && !result.isError && !wasAsked;
    if (isPlain && generation === startedIn) results.set(key, JSON.stringify(result), seconds);
    return result;
  };
}
