import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { tuned } from '../../gateway/inventory/tune.ts';
import { saveTuning } from '../../gateway/inventory/tuning-editor.ts';
import type { ToolEntry } from '../../gateway/inventory/view.ts';
import { toolTuning } from '../../settings/tuning.ts';
import type { Context } from '../context.ts';
import { procedure, router } from '../trpc.ts';
import { changeView } from '../views/change-view.ts';
import { toolView } from '../views/tool-view.ts';

/** No client has this name, so only the rules for everyone apply to it. */
const ANY_CLIENT = '';
const forClient = z.object({ client: z.string().default(ANY_CLIENT) });

export const toolsRouter = router({
  /** Every tool, offered or not, with what the rules say for one client or for everyone. */
  list: procedure.input(forClient.prefault({})).query(async ({ ctx, input }) => {
    const { inventory } = ctx.gateway;
    await inventory.settledView();
    const usage = new Map(ctx.activity.log.usage('tool').map((each) => [each.name, each]));
    return inventory.tools().map((entry) => toolView(entry, usage.get(entry.name), input.client, ctx));
  }),

  /** Under the name that clients see. */
  get: procedure.input(z.object({ name: z.string() })).query(async ({ ctx, input: { name } }) => {
    const { definition } = await findTool(ctx, name);
    return ctx.secrets.mask.value({ ...definition, name });
  }),

  /** Tools, prompts, resources and templates exactly as a client lists them. With `server`, under its own names. */
  offered: procedure
    .input(forClient.extend({ server: z.string().optional() }).prefault({}))
    .query(async ({ ctx, input: { server, client } }) => {
      if (server !== undefined && !ctx.gateway.inventory.has(server)) ctx.servers.get(server);
      const lists = ctx.gateway.offers.lists(await ctx.gateway.inventory.settledView(server), client);
      return ctx.actor === 'window' ? ctx.secrets.mask.value(lists) : lists;
    }),

  /** `names` are as clients see them. */
  switch: procedure
    .input(z.object({ names: z.array(z.string()), enabled: z.boolean() }))
    .mutation(async ({ ctx, input }) => {
      const entries = await Promise.all(input.names.map((name) => findTool(ctx, name)));
      if (!input.enabled && entries.length > 0 && entries.every(({ isStop }) => isStop))
        throw new UserError('IS_A_STOP', 'A stop cannot be switched off.', 'It goes when its server is switched off.');
      ctx.editor.switchTools(
        entries
          .filter(({ isStop }) => !isStop)
          .map(({ server, definition }) => ({ server: server.id, tool: definition.name })),
        input.enabled,
      );
    }),

  /** Replaces all of the person's changes to a tool. Gives it under the name that it then has. */
  tune: procedure
    .input(z.object({ name: z.string(), tuning: toolTuning.omit({ tool: true }) }))
    .mutation(async ({ ctx, input }) => {
      const { inventory } = ctx.gateway;
      const entry = await findTool(ctx, input.name);
      ctx.secrets.refuseIn(input.tuning, 'This change');
      await saveTuning({ settings: ctx.settings, inventory }, entry, input.tuning);
      return toolView(
        inventory.tools().find(({ baseName }) => baseName === entry.baseName) ?? entry,
        undefined,
        ANY_CLIENT,
        ctx,
      );
    }),

  /** The definition that clients would get with these changes. It saves nothing. */
  preview: procedure
    .input(z.object({ name: z.string(), tuning: toolTuning.omit({ tool: true, name: true }) }))
    .query(async ({ ctx, input }) => {
      const { untuned, server } = await findTool(ctx, input.name);
      return ctx.secrets.mask.value(tuned(untuned, server.settings.label, { ...input.tuning, tool: untuned.name }));
    }),

  /** Tools that are new, or have changed since they were accepted. */
  changes: procedure.query(async ({ ctx: { gateway } }) => {
    await gateway.inventory.settledView();
    return gateway.inventory.tools().flatMap((entry) => (entry.review ? changeView(entry, entry.review) : []));
  }),

  /** Each fingerprint comes from `changes`. If any tool has changed again since, nothing is accepted. */
  accept: procedure
    .input(z.array(z.object({ tool: z.string(), fingerprint: z.string() })))
    .mutation(({ ctx: { gateway }, input }) => {
      const entries = input.map(({ tool, fingerprint }) => {
        const entry = gateway.inventory.view().findTool(tool);
        if (entry?.review?.fingerprint === fingerprint) return entry;
        throw new UserError('CHANGED_AGAIN', `${tool} is no longer as it was shown.`, 'Look at its change again.');
      });
      gateway.inventory.accept(entries);
    }),
});

export async function findTool({ gateway }: Context, name: string): Promise<ToolEntry> {
  const entry = await gateway.inventory.find(undefined, (view) => view.findTool(name));
  if (!entry) throw new UserError('UNKNOWN_TOOL', `There is no tool "${name}".`, 'See "patchbay tools --all".');
  return entry;
}
