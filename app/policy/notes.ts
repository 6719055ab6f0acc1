import type { Result } from '../protocol/messages.ts';
import type { Rules } from './rules/rules.ts';
import type { ServerCall, Stage } from './stage.ts';

export const NOTE_PREFIX = 'Note from the user: ';

/** Adds the person's notes to a result, so that they cost a model nothing until the tool is used. */
export function notes(rules: Rules): Stage<ServerCall> {
  return async (call, next) => withNotes(rules, call, await next(call));
}

export function withNotes(
  rules: Rules,
  { caller, entry }: Pick<ServerCall, 'caller' | 'entry'>,
  result: Result,
): Result {
  const blocks = rules
    .covering('note', caller.client, entry)
    .map(({ text }) => ({ type: 'text', text: NOTE_PREFIX + text }));
  return blocks.length > 0 && Array.isArray(result.content)
    ? { ...result, content: [...result.content, ...blocks] }
    : result;
}
