import { z } from 'zod';
import type { Rule, Run } from '../../automation/rule.ts';
import { localIso, nextOccurrence, timeZone } from '../../automation/times.ts';
import { readTiming, timingSchema } from '../../automation/timing.ts';
import { type AutomationView, outlookOf, viewOf } from '../../automation/views.ts';
import { UserError } from '../../errors.ts';
import type { Context } from '../context.ts';
import { jsonObject, procedure, router } from '../trpc.ts';

const TIMES_SHOWN = 3;
const byId = z.object({ id: z.string() });

export const automationRouter = router({
  /** Every client's schedules and triggers, oldest first. */
  list: procedure.query(({ ctx }) => ctx.automation.store.read().map((rule) => shown(rule, ctx))),

  get: procedure.input(byId).query(({ ctx, input }) => shown(ctx.automation.editor.get(input.id), ctx)),

  /** With an id, replaces what that one does and when. An argument that is left as `[secret]` keeps its value. */
  save: procedure
    .input(byId.partial().extend({ tool: z.string().max(200), arguments: jsonObject.default({}), when: timingSchema }))
    .mutation(async ({ ctx, input: { id, ...request } }) => {
      const { editor } = ctx.automation;
      const rule = await (id === undefined
        ? editor.create({ client: clientOf(ctx) }, request)
        : editor.change(id, request));
      return { ...shown(rule, ctx), note: outlookOf(rule, ctx.automation) };
    }),

  switch: procedure
    .input(byId.extend({ enabled: z.boolean() }))
    .mutation(({ ctx, input }) => shown(ctx.automation.editor.switch(input.id, input.enabled), ctx)),

  cancel: procedure.input(byId).mutation(({ ctx, input }) => shown(ctx.automation.editor.cancel(input.id), ctx)),

  /** Runs it as its time or its condition would, and waits for the outcome. Its next run stays as it is. */
  run: procedure.input(byId).mutation(({ ctx, input }) => runNow(input.id, ctx)),

  /** The same without the wait, which can be long and would tie up one of a page's few connections. */
  start: procedure.input(byId).mutation(({ ctx, input }) => void runNow(input.id, ctx)),

  /** The devices that a trigger can watch, with their metrics now. */
  devices: procedure.query(({ ctx }) => {
    const { readings } = ctx.automation;
    return readings
      .watchable(clientOf(ctx))
      .map((device) => ({ name: device.name, metrics: readings.metricsOf(device) }));
  }),

  /** For a form: what is wrong with a timing, or else its next times or whether it holds now. It saves nothing. */
  preview: procedure.input(timingSchema).query(({ ctx, input }) => {
    const { readings } = ctx.automation;
    const blank = { timeZone: timeZone(), problem: null, times: [] as string[], holdsNow: null, missing: '' };
    try {
      const when = readTiming(input, clientOf(ctx), readings);
      if (when.type === 'trigger')
        return { ...blank, holdsNow: readings.holds(when), missing: readings.whatIsMissing(when) };
      return { ...blank, times: when.type === 'once' ? [localIso(when.at)] : nextTimes(when.cron) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { ...blank, problem: { code: error.code, reason: error.reason, nextStep: error.nextStep } };
    }
  }),
});

/** The names under which the person's own calls are logged. */
export function clientOf({ actor }: Context): string {
  return actor === 'CLI' ? 'cli' : 'window';
}

function runNow(id: string, { automation, actor }: Context): Promise<Run> {
  return automation.runner.run(automation.editor.get(id), `on request in the ${actor}`);
}

function shown(rule: Rule, { automation, secrets }: Context): AutomationView {
  return secrets.mask.value(viewOf(rule, automation));
}

function nextTimes(cron: string): string[] {
  const times: number[] = [];
  while (times.length < TIMES_SHOWN) {
    const time = nextOccurrence(cron, times.at(-1) ?? Date.now());
    if (time === undefined) break;
    times.push(time);
  }
  return times.map(localIso);
}
