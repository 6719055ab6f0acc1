import { z } from 'zod';
import { Failure } from '../../servers/kit/failure.ts';
import type { CallContext } from '../../servers/kit/results.ts';
import { defineTool, type Tool } from '../../servers/kit/tool.ts';
import { UserError } from '../errors.ts';
import { BUNDLED } from '../upstream/bundled.ts';
import type { Caller } from '../upstream/caller.ts';
import { ClientView, ownView, viewFor } from './client-view.ts';
import type { Editor, Request } from './editor.ts';
import { DEFAULT_COOLDOWN_MINUTES, MAKING_TOOLS } from './rule.ts';
import type { RuleStore } from './rule-store.ts';
import { ruleCannotMakeRules } from './targets.ts';
import { localIso, timeZone } from './times.ts';
import { inMinutes } from './timing.ts';
import { outlookOf, type ViewParts } from './views.ts';

export interface ToolParts extends ViewParts {
  store: RuleStore;
  editor: Editor;
  caller: Caller;
}
type Context = ToolParts & CallContext;

const METRICS = [...new Set(BUNDLED.flatMap(({ metrics = [] }) => metrics.map(({ name }) => name)))].join(', ');
const call = {
  tool: z.string().max(200).describe('The name of the tool to call, as it is listed.'),
  arguments: z.record(z.string(), z.unknown()).optional().describe("That tool's arguments."),
};
const Saved = ClientView.extend({ note: z.string().describe('What to expect. Tell the user.') });

const scheduleCommand = defineTool({
  name: MAKING_TOOLS.schedule,
  title: 'Schedule a call',
  description:
    'Call any tool later or repeatedly, also when no chat is open. Give exactly one of at, in_minutes and cron. A run that is missed while the computer sleeps is skipped.',
  input: {
    ...call,
    at: z
      .string()
      .optional()
      .describe("Once, at this ISO 8601 date and time. Without an offset it is the user's local time."),
    in_minutes: inMinutes.optional().describe('Once, this many minutes from now.'),
    cron: z.string().max(200).optional().describe('Repeatedly, in local time, such as "30 7 * * MON-FRI".'),
  },
  output: Saved,
  annotations: {},
  run: ({ tool, arguments: given = {}, at, in_minutes, cron }, context: Context) =>
    create({ tool, arguments: given, when: { kind: 'schedule', at, inMinutes: in_minutes, cron } }, context),
});

const triggerOnCondition = defineTool({
  name: MAKING_TOOLS.trigger,
  title: 'Call on a condition',
  description: `Call any tool each time a condition on a device's readings becomes true, at most every ${DEFAULT_COOLDOWN_MINUTES} minutes, also when no chat is open. If it holds already, the reply says so and nothing is called.`,
  input: {
    device_name: z.string().max(200).optional().describe('The device to watch. Leave it out for the only one.'),
    condition: z
      .string()
      .describe(`Comparisons with numbers, joined by AND, OR, NOT and brackets: "humidity > 60". Metrics: ${METRICS}.`),
    ...call,
  },
  output: Saved,
  annotations: {},
  run: ({ tool, arguments: given = {}, device_name: device, condition }, context: Context) =>
    create({ tool, arguments: given, when: { kind: 'trigger', device, condition } }, context),
});

const listSchedules = defineTool({
  name: 'list_schedules',
  title: 'List schedules and triggers',
  description: 'List the schedules and triggers, with the next and last run of each. It also tells the local time.',
  input: {},
  output: z.object({
    now: z.string(),
    timeZone: z.string(),
    schedules: z.array(ClientView).describe('Schedules and triggers alike.'),
    finished: z.array(ClientView).describe('The latest that were to run once, and whose time has come.'),
  }),
  annotations: { readOnlyHint: true },
  run(_args, context: Context) {
    const views = context.store.read().flatMap((rule) => viewFor(context.caller.client, rule, context) ?? []);
    return {
      now: localIso(Date.now()),
      timeZone: timeZone(),
      schedules: views.filter(({ state }) => state !== 'finished'),
      finished: views.filter(({ state }) => state === 'finished').slice(-10),
    };
  },
});

const cancelSchedule = defineTool({
  name: 'cancel_schedule',
  title: 'Cancel a schedule or trigger',
  description: 'Delete a schedule or a trigger that this client made, so that it never runs again.',
  input: { id: z.string().max(200).describe('Its id, from list_schedules.') },
  output: z.object({ id: z.string(), cancelled: z.boolean() }),
  annotations: { destructiveHint: true, idempotentHint: true },
  run: ({ id }, { editor, caller }: Context) => ({ id: editor.cancel(id, caller.client).id, cancelled: true }),
});

export const TOOLS: Tool<ToolParts>[] = [scheduleCommand, triggerOnCondition, listSchedules, cancelSchedule];

async function create(request: Request, context: Context): Promise<z.input<typeof Saved>> {
  const { client, tokenId, isAutomatic } = context.caller;
  try {
    if (isAutomatic) throw ruleCannotMakeRules();
    const rule = await context.editor.create({ client, tokenId }, request);
    return { ...ownView(rule, context), note: outlookOf(rule, context) };
  } catch (error) {
    // Nothing was saved.
    throw error instanceof UserError ? new Failure({ ...error, retrySafe: true }) : error;
  }
}
