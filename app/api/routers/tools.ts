import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { procedure, router } from '../trpc.ts';
import { toolView } from '../views/tool-view.ts';

export const toolsRouter = router({
  /** Every tool, offered or not. */
  list: procedure.query(async ({ ctx: { gateway, activity, secrets } }) => {
    await gateway.inventory.settledView();
    const usage = new Map(activity.log.usage('tool').map((each) => [each.name, each]));
    return gateway.inventory.tools().map((entry) => toolView(entry, usage.get(entry.name), secrets.mask));
  }),

  /** Tools, prompts, resources and templates exactly as a client lists them. With `server`, under its own names. */
  offered: procedure
    .input(z.object({ server: z.string().optional() }).default({}))
    .query(async ({ ctx, input: { server } }) => {
      if (server !== undefined) ctx.servers.get(server);
      const { lists } = await ctx.gateway.inventory.settledView(server);
      return ctx.isPage ? ctx.secrets.mask.value(lists) : lists;
    }),

  /** `names` are as clients see them. */
  switch: procedure.input(z.object({ names: z.array(z.string()), enabled: z.boolean() })).mutation(({ ctx, input }) => {
    const view = ctx.gateway.inventory.view();
    const tools = input.names.map((name) => {
      const entry = view.findTool(name);
      if (!entry) throw new UserError('UNKNOWN_TOOL', `There is no tool "${name}".`, 'See "patchbay tools --all".');
      return { server: entry.server.id, tool: entry.definition.name };
    });
    ctx.editor.switchTools(tools, input.enabled);
  }),
});
