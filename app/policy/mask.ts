import { type Result, RpcError } from '../protocol/messages.ts';
import type { Caller } from '../upstream/caller.ts';
import { maskWith } from './masking/masker.ts';
import type { Rules } from './rules/rules.ts';
import type { RuleOf } from './rules/schema.ts';
import type { ServerCall, Stage } from './stage.ts';

export function mask(rules: Rules): Stage<ServerCall> {
  return (call, next) => {
    const masks = (): RuleOf<'mask'>[] => rules.covering('mask', call.caller.client, call.entry);
    if (masks().length > 0) call.decisions.push('Masked');
    return masked(masks, call.caller, (caller) => next({ ...call, caller }));
  };
}

/** Masks all that a request sends back: its result or error, progress, log messages and questions. */
export async function masked(
  masks: () => RuleOf<'mask'>[],
  caller: Caller,
  request: (caller: Caller) => Promise<Result>,
): Promise<Result> {
  const hide = <T>(value: T): T => maskWith(masks(), value);
  const { progress, log, ask } = caller;
  try {
    return hide(
      await request({
        ...caller,
        progress: progress && ((step) => progress(hide(step))),
        log: log && ((entry) => log(hide(entry))),
        ask: (method, params, signal) => ask(method, hide(params), signal),
      }),
    );
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    const { message, data } = hide({ message: error.message, data: error.data });
    throw new RpcError(error.code, message, data);
  }
}
