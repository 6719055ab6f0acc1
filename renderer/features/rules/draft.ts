import type { Action, Rule } from '../../../app/policy/rules/schema.ts';
import type { Inputs } from '../../hub/api.ts';
import { FINDERS, type Kind } from './kinds.ts';

export const UNITS = { seconds: 1, minutes: 60, hours: 3600, days: 86_400 };
const KILOBYTE = 1024;

/** A rule of any kind as its form holds it: as text, so that nothing typed is lost. */
export interface Draft {
  id: string;
  kind: Kind;
  tools: string;
  server: string;
  /** With neither, it is for everyone. */
  client?: string;
  role?: string;
  action: Action;
  when: string;
  text: string;
  fields: string;
  finders: string[];
  expressions: string;
  partly: boolean;
  calls: string;
  time: string;
  unit: keyof typeof UNITS;
  kilobytes: string;
}

export function newDraft(kind: Kind): Draft {
  const texts = { id: '', tools: '', server: '', when: '', text: '', fields: '', expressions: '' };
  return {
    ...texts,
    kind,
    action: 'ask',
    finders: [],
    partly: false,
    calls: '30',
    time: '1',
    unit: 'minutes',
    kilobytes: '20',
  };
}

export function draftOf(rule: Exclude<Rule, { kind: 'grant' }>): Draft {
  const { id, kind, tools, server = '', client, role } = rule;
  const draft = { ...newDraft(kind), id, tools: tools === '*' ? '' : tools, server, client, role };
  switch (rule.kind) {
    case 'permit':
      return { ...draft, action: rule.action, when: rule.when ?? '' };
    case 'note':
      return { ...draft, text: rule.text };
    case 'mask':
      return {
        ...draft,
        fields: rule.fields.join('\n'),
        finders: rule.patterns.filter((pattern) => pattern in FINDERS),
        expressions: rule.patterns.filter((pattern) => !(pattern in FINDERS)).join('\n'),
        partly: rule.partly,
      };
    case 'cap':
      return { ...draft, kilobytes: String(Number((rule.bytes / KILOBYTE).toFixed(4))) };
    default: {
      const unit =
        (['days', 'hours', 'minutes'] as const).find((each) => rule.seconds % UNITS[each] === 0) ?? 'seconds';
      return {
        ...draft,
        unit,
        time: String(rule.seconds / UNITS[unit]),
        ...('calls' in rule && { calls: String(rule.calls) }),
      };
    }
  }
}

export function ruleOf(draft: Draft): Inputs['rules']['save'] {
  const { id, kind, role } = draft;
  const scope = {
    id,
    tools: draft.tools.trim() || '*',
    server: draft.server || undefined,
    client: draft.client?.trim(),
    role,
  };
  const seconds = Number(draft.time) * UNITS[draft.unit];
  switch (kind) {
    case 'permit':
      return { ...scope, kind, action: draft.action, when: draft.when.trim() || undefined };
    case 'note':
      return { ...scope, kind, text: draft.text };
    case 'mask':
      return {
        ...scope,
        kind,
        fields: linesOf(draft.fields.replaceAll(',', '\n')),
        patterns: [...draft.finders, ...linesOf(draft.expressions)],
        partly: draft.partly,
      };
    case 'rate':
      return { ...scope, kind, calls: Number(draft.calls), seconds };
    case 'cap':
      return { ...scope, kind, bytes: Math.round(Number(draft.kilobytes) * KILOBYTE) };
    default:
      return { ...scope, kind, seconds };
  }
}

function linesOf(text: string): string[] {
  return text.split('\n').flatMap((line) => line.trim() || []);
}

export type DraftErrors = Record<string, string | undefined>;

/** For the fields where the hub's own words are a schema's. */
const PLAIN_WORDS: DraftErrors = {
  client: 'Give the client’s name.',
  text: 'Write a note of up to 10,000 characters.',
  calls: 'Give a whole number of 1 or more.',
  seconds: 'Give a time above zero, up to a week.',
  bytes: 'Give a size of 0.1 KB or more.',
};

export function inSentences(errors: DraftErrors): DraftErrors {
  return Object.fromEntries(
    Object.entries(errors).map(([field, text = '']) => [
      field,
      PLAIN_WORDS[field] ?? `${text.charAt(0).toUpperCase()}${text.slice(1)}.`,
    ]),
  );
}
