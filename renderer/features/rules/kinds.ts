import type { Rule } from '../../../app/policy/rules/schema.ts';

/** A lasting approval is made by approving a call, never in a form. */
export type Kind = Exclude<Rule['kind'], 'grant'>;

export const KINDS: Record<Kind, { title: string; noun: string; purpose: string }> = {
  permit: {
    title: 'Permissions',
    noun: 'permission',
    purpose: 'Allow, ask before or block tools. Where several apply, the narrowest decides.',
  },
  mask: {
    title: 'Masks',
    noun: 'mask',
    purpose: 'Take fields, emails, card numbers or tokens out of results before a client sees them.',
  },
  note: {
    title: 'Notes',
    noun: 'note',
    purpose: 'Add your own words to a tool’s results. A model reads them only when it calls the tool.',
  },
  rate: {
    title: 'Rate limits',
    noun: 'rate limit',
    purpose: 'Refuse a client’s calls past a number, and say how long to wait.',
  },
  cache: {
    title: 'Caches',
    noun: 'cache',
    purpose: 'Answer a read-only call with a recent result. Roles never share one.',
  },
  once: {
    title: 'Repeat guards',
    noun: 'repeat guard',
    purpose: 'Refuse an identical call that is not safe to run twice.',
  },
  cap: {
    title: 'Size caps',
    noun: 'size cap',
    purpose: 'Cut a long result. The client can read the rest as a resource.',
  },
};

export const FINDERS: Record<string, string> = {
  email: 'Email addresses',
  card: 'Card numbers',
  token: 'Tokens and keys',
};
