import { objectOf } from '../protocol/messages.ts';
import type { ServerCall, Stage } from './stage.ts';

/** Fills in the person's defaults, and overwrites the arguments that they have fixed. */
export const presetArguments: Stage<ServerCall> = async (call, next) => {
  const { entry, params } = call;
  const { defaults, fixed } = entry.tuning ?? {};
  if (!defaults && !fixed) return next(call);
  const given = objectOf(params.arguments);
  const preset = Object.keys({ ...defaults, ...fixed }).filter(
    (name) => Object.hasOwn(fixed ?? {}, name) || !Object.hasOwn(given, name),
  );
  if (preset.length > 0) call.decisions.push(`Filled in: ${preset.join(', ')}`);
  return next({ ...call, params: { ...params, arguments: { ...defaults, ...given, ...fixed } } });
};
