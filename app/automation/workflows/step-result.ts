import { asText } from '../../../servers/kit/as-text.ts';
import { UserError } from '../../errors.ts';
import { hasMaskMarks } from '../../policy/masking/masker.ts';
import { NOTE_PREFIX } from '../../policy/notes.ts';
import { isObject, type JsonObject, objectOf, type Result } from '../../protocol/messages.ts';
import { listed } from '../check-arguments.ts';
import { childOf, type Reference } from './references.ts';

/** A step's result, taken apart. */
export interface StepResult {
  /** What references read: the structured content, or else the JSON in the text, or else the text. */
  data: unknown;
  resources: JsonObject[];
  /** Images, sounds and the person's notes, which follow the workflow's own data. */
  attached: JsonObject[];
  /** What a rule did to it. */
  isCut: boolean;
  isMasked: boolean;
}

export function readResult({ content, structuredContent }: Result, decisions: string[]): StepResult {
  const blocks = [content ?? []].flat().map(objectOf);
  const {
    text = [],
    resources = [],
    attached = [],
  } = Object.groupBy(blocks, ({ type, text: words }) => {
    if (type === 'text') return asText(words).startsWith(NOTE_PREFIX) ? 'attached' : 'text';
    return type === 'image' || type === 'audio' ? 'attached' : 'resources';
  });
  return {
    data: structuredContent ?? dataIn(text.map((block) => block.text).join('\n')),
    resources,
    attached,
    isCut: decisions.includes('Cut to size'),
    isMasked: decisions.includes('Masked'),
  };
}

function dataIn(text: string): unknown {
  if (!/^\s*[[{]/.test(text)) return text;
  try {
    // A long id would lose its last digits as a number.
    return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
      /^-?\d+$/.test(context?.source ?? '') && !Number.isSafeInteger(value) ? context?.source : value,
    );
  } catch {
    return text;
  }
}

/** What a rule has hidden or cut is never sent on as if it were the real thing. */
export function valueIn({ data, isCut, isMasked }: StepResult, reference: Reference): unknown {
  const changed = (how: string): UserError =>
    new UserError('RESULT_HIDDEN', `${reference.text} was ${how} by a rule.`, 'Only the user can change that.');
  if (isCut) throw changed('cut to size');
  const value = valueAt(data, reference);
  if (isMasked && hasMaskMarks(value)) throw changed('masked');
  return value;
}

export function valueAt(root: unknown, { path, text }: Reference): unknown {
  return path.reduce((parent, key) => {
    const child = childOf(parent, key);
    if (child !== undefined) return child;
    const reason = `${text} has no value: "${key}" is not in ${describe(parent)}.`;
    throw new UserError('MISSING_VALUE', reason, 'Ask the user to check the workflow in Patchbay.');
  }, root);
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isObject(value))
    return `an object with ${listed(Object.keys(value).map((key) => key.slice(0, 60))) || 'no fields'}`;
  return typeof value === 'string' ? 'plain text' : value === null ? 'null' : `a ${typeof value}`;
}
