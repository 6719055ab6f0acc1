import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { describeRule } from '../../policy/rules/describe.ts';
import { globProblem } from '../../policy/rules/glob.ts';
import { covers } from '../../policy/rules/rules.ts';
import { action, type Rule, ruleSchema } from '../../policy/rules/schema.ts';
import { toolLimitWarning } from '../../policy/tool-limits.ts';
import type { Context } from '../context.ts';
import { displayName, jsonObject, procedure, router } from '../trpc.ts';
import { findTool } from './tools.ts';

export type RuleView = Rule & {
  /** The rule in a line. */
  summary: string;
  /** How many of today's tools it covers. None may mean a slip in its pattern. */
  matches: number;
};

const YEAR_SECONDS = 366 * 24 * 3600;
const EXAMPLE_TOOLS = 4;
/** Each tool gets a rule, and every list of tools is tried against them all. */
const MOST_AT_ONCE = 500;
const byId = z.object({ id: z.string() });

export const rulesRouter = router({
  list: procedure.query(({ ctx }) => {
    const { default: byDefault, approvalSeconds, rules } = ctx.rules.policy;
    const live = rules.filter((rule) => rule.kind !== 'grant' || !rule.until || Date.parse(rule.until) > Date.now());
    return {
      default: byDefault,
      approvalSeconds,
      roles: ctx.ruleEditor.roles,
      rules: live.map((rule) => ruleView(rule, ctx)),
    };
  }),

  /** With the id of a rule, replaces it. A bad pattern or condition is refused. */
  save: procedure.input(ruleSchema).mutation(({ ctx, input }) => {
    ctx.secrets.refuseIn(input, 'This rule');
    return ruleView(ctx.ruleEditor.save(input), ctx);
  }),

  /** For a form: what is wrong with each field of a rule, and the tools that it would cover. It saves nothing. */
  check: procedure.input(jsonObject).query(({ ctx, input }) => {
    const issues = ruleSchema.safeParse(input).error?.issues ?? [];
    const { tools, server } = z.object({ tools: z.string().default('*'), server: z.string().optional() }).parse(input);
    const covered = globProblem(tools)
      ? []
      : ctx.gateway.inventory.tools().filter((tool) => covers({ tools, server }, tool));
    return {
      errors: Object.fromEntries(
        issues.map(({ path: [field = 'rule'], message }) => [field, ctx.secrets.mask.text(message)]),
      ) as Record<string, string | undefined>,
      matches: covered.length,
      examples: covered.slice(0, EXAMPLE_TOOLS).map(({ name }) => name),
    };
  }),

  /** Gives each named tool a permission of its own, or with null takes that away. */
  permit: procedure
    .input(z.object({ names: z.array(z.string()), action: action.nullable(), client: z.string().min(1).optional() }))
    .mutation(async ({ ctx, input }) => {
      if (input.action && input.names.length > MOST_AT_ONCE)
        throw new UserError(
          'TOO_MANY_TOOLS',
          `At most ${MOST_AT_ONCE} tools can be set at once.`,
          'Add one permission for their server, or for a pattern.',
        );
      const entries = await Promise.all(input.names.map((name) => findTool(ctx, name)));
      ctx.ruleEditor.permit(entries, input.action, input.client);
    }),

  remove: procedure.input(byId).mutation(({ ctx, input }) => ruleView(ctx.ruleEditor.remove(input.id), ctx)),

  set: procedure
    .input(
      z
        .object({
          default: action,
          approvalSeconds: z
            .number()
            .positive()
            .max(24 * 3600),
        })
        .partial(),
    )
    .mutation(({ ctx, input }) => ctx.settings.update(({ policy }) => Object.assign(policy, input))),

  /** What would happen to a call, and which rule decides. It runs nothing. */
  explain: procedure
    .input(z.object({ client: z.string(), tool: z.string(), arguments: jsonObject.default({}) }))
    .query(async ({ ctx, input }) => {
      const entry = await findTool(ctx, input.tool);
      return ctx.rules.decide(input.client, entry, {
        ...entry.tuning?.defaults,
        ...input.arguments,
        ...entry.tuning?.fixed,
      });
    }),

  addRole: procedure
    .input(z.object({ name: displayName }))
    .mutation(({ ctx, input }) => ctx.ruleEditor.addRole(input.name)),

  removeRole: procedure
    .input(z.object({ name: z.string() }))
    .mutation(({ ctx, input }) => ctx.ruleEditor.removeRole(input.name)),

  /** Every client that is connected, has called, has a token, or is named in the settings. */
  clients: procedure.query(({ ctx: { gateway, rules, activity, tokens } }) => {
    const names = [
      ...gateway.connectedClients(),
      ...[...activity.log.usage('client'), ...rules.policy.clients].map(({ name }) => name),
      ...[...tokens.list(), ...rules.policy.rules].flatMap(({ client }) => client ?? []),
    ];
    return [...new Set(names)].sort().map((name) => {
      const { role = null, searchMode } = rules.accessOf(name);
      const tools = gateway.offers.lists(gateway.inventory.view(), name).tools.length;
      return { name, role, searchMode, tools, warning: toolLimitWarning(name, () => tools) ?? null };
    });
  }),

  /** A role of null takes the client's away. */
  setClient: procedure
    .input(
      z.object({
        name: z.string().min(1).max(200),
        role: z.string().nullable().optional(),
        searchMode: z.boolean().optional(),
      }),
    )
    .mutation(({ ctx, input: { name, ...change } }) => ctx.ruleEditor.setClient(name, change)),
});

/** The waiting calls are in the hub's state. */
export const approvalsRouter = router({
  /** `lasting` in seconds, or `always`, also approves that client's later calls to the tool. */
  approve: procedure
    .input(
      byId.extend({ lasting: z.enum(['once', 'always']).or(z.number().positive().max(YEAR_SECONDS)).default('once') }),
    )
    .mutation(({ ctx, input }) => ctx.secrets.mask.value(ctx.approvals.approve(input.id, input.lasting, ctx.actor))),

  deny: procedure
    .input(byId)
    .mutation(({ ctx, input }) => ctx.secrets.mask.value(ctx.approvals.deny(input.id, ctx.actor))),
});

function ruleView(rule: Rule, { gateway }: Context): RuleView {
  return {
    ...rule,
    summary: describeRule(rule),
    matches: gateway.inventory.tools().filter((tool) => covers(rule, tool)).length,
  };
}
