import { z } from 'zod';
import { messageOf } from '../../errors.ts';
import { findersFor } from '../masking/patterns.ts';
import { parseCondition } from './condition.ts';
import { globProblem } from './glob.ts';

export const READ_ONLY_ROLE = 'read-only';

/** Text that `read` can make sense of. What it throws, or returns as a string, is the problem. */
function readable(read: (text: string) => unknown): z.ZodString {
  return z.string().check(({ value, issues }) => {
    try {
      const outcome = read(value);
      if (typeof outcome === 'string') throw new Error(outcome);
    } catch (error) {
      issues.push({ code: 'custom', input: value, message: messageOf(error) });
    }
  });
}

const name = z.string().min(1);
const seconds = z
  .number()
  .positive()
  .max(7 * 24 * 3600);
export const action = z.enum(['allow', 'ask', 'block']);

/** Which tools a rule covers, and for whom. With neither a client nor a role, it is for everyone. */
const scope = {
  tools: readable(globProblem).default('*'),
  server: name.optional(),
  client: name.optional(),
  role: name.optional(),
};

function rule<Kind extends string, Shape extends z.ZodRawShape>(kind: Kind, shape: Shape) {
  // Strict, because a misspelt field would silently widen a rule.
  return z.strictObject({ id: z.string().default(''), kind: z.literal(kind), ...scope, ...shape });
}

export const ruleSchema = z
  .discriminatedUnion('kind', [
    rule('permit', { action, when: readable(parseCondition).optional() }),
    /** An approval that goes on. It lifts an `ask`, and never a `block`. */
    rule('grant', { until: z.iso.datetime().optional() }),
    rule('note', { text: z.string().trim().min(1).max(10_000) }),
    rule('mask', {
      fields: z.array(name).default([]),
      patterns: z.array(readable((pattern) => findersFor([pattern]))).default([]),
      partly: z.boolean().default(false),
    }).refine(({ fields, patterns }) => fields.length + patterns.length > 0, 'a mask needs a field or a pattern'),
    rule('rate', { calls: z.int().positive(), seconds }),
    rule('cache', { seconds }),
    rule('once', { seconds }),
    rule('cap', { bytes: z.int().min(100) }),
  ])
  .refine(({ client, role }) => !(client && role), 'a rule is for a client or for a role, not both');

const clientAccess = z.looseObject({
  name,
  role: name.optional(),
  /** It is offered three tools that search, describe and call, in place of the inventory. */
  searchMode: z.boolean().default(false),
});

export const policySchema = z.looseObject({
  /** For a tool that no rule covers. */
  default: action.default('allow'),
  approvalSeconds: seconds.default(300),
  roles: z.array(name).default([]),
  clients: z.array(clientAccess).default([]),
  rules: z.array(ruleSchema).default([]),
});

export type Action = z.output<typeof action>;
export type Rule = z.output<typeof ruleSchema>;
export type RuleOf<Kind extends Rule['kind']> = Extract<Rule, { kind: Kind }>;
export type Policy = z.output<typeof policySchema>;
