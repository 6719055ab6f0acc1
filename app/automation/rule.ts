import { z } from 'zod';
import { OUTCOMES } from '../activity/call-record.ts';
import { conditionProblem } from './metric-condition.ts';
import { cronProblem, nextOccurrence } from './times.ts';

/** The prefix of the hub's tools for rules. */
export const SERVER_ID = 'automation';
export const MAKING_TOOLS = { schedule: 'schedule_command', trigger: 'trigger_on_condition' } as const;
export const DEFAULT_COOLDOWN_MINUTES = 5;

const time = z.iso.datetime({ offset: true });
const catchUp = z.boolean().default(false);
export const cooldownMinutes = z
  .number()
  .min(0)
  .max(7 * 24 * 60);

/** By its id, so that it can be renamed. `name` is what it was called then, for when it has gone. */
const deviceRef = z.object({ kind: z.string(), id: z.string(), name: z.string() });

function textWithout(problemOf: (text: string) => string | undefined): z.ZodString {
  return z.string().check(({ value, issues }) => {
    const message = problemOf(value);
    if (message) issues.push({ code: 'custom', input: value, message });
  });
}

const when = z.discriminatedUnion('type', [
  z.object({ type: z.literal('once'), at: time, catchUp }),
  z.object({ type: z.literal('cron'), cron: textWithout(cronProblem), catchUp }),
  z.object({
    type: z.literal('trigger'),
    device: deviceRef,
    condition: textWithout(conditionProblem),
    cooldownMinutes: cooldownMinutes.default(DEFAULT_COOLDOWN_MINUTES),
  }),
]);

export const target = z.object({
  server: z.string(),
  /** The server's own name for it, which stays when the person renames the tool. */
  tool: z.string(),
  /** What clients called it then. */
  name: z.string(),
  arguments: z.record(z.string(), z.unknown()).default({}),
  /** Its present name is given as `device_name`. */
  device: deviceRef.optional(),
});

const run = z.object({
  at: time,
  outcome: z.enum([...OUTCOMES, 'skipped']),
  reason: z.string().nullable(),
  /** Its id in the log. */
  callId: z.int().nullable(),
});

export const ruleSchema = z.looseObject({
  id: z.string().min(1),
  /** It runs as this client, and only while the token that made it, if one did, is live. */
  client: z.string(),
  tokenId: z.string().optional(),
  createdAt: time,
  enabled: z.boolean().default(true),
  when,
  target,
  /** Every time up to this one has been run or skipped. */
  handledUntil: time,
  /** A trigger fires again only once its condition has been false. */
  held: z.boolean().default(false),
  firedAt: time.optional(),
  lastRun: run.optional(),
});

/** A schedule or a trigger. */
export type Rule = z.output<typeof ruleSchema>;
export type When = Rule['when'];
export type Trigger = Extract<When, { type: 'trigger' }>;
export type Target = Rule['target'];
export type Run = z.output<typeof run>;
export type DeviceRef = z.output<typeof deviceRef>;
export type Owner = Pick<Rule, 'client' | 'tokenId'>;

/** A schedule's first time after `from`. */
export function nextTime({ when, handledUntil }: Rule, from = Date.parse(handledUntil)): number | undefined {
  if (when.type === 'cron') return nextOccurrence(when.cron, from);
  return when.type === 'once' && Date.parse(when.at) > from ? Date.parse(when.at) : undefined;
}

export function isFinished(rule: Rule): boolean {
  return rule.when.type === 'once' && nextTime(rule) === undefined;
}

/** Such as "schedule 3fa29c01". */
export function nameOf({ id, when }: Rule): string {
  return `${when.type === 'trigger' ? 'trigger' : 'schedule'} ${id}`;
}
