import { z } from 'zod';
import { displayName, procedure, router } from '../trpc.ts';

const byId = z.object({ id: z.string() });
const YEAR_SECONDS = 366 * 24 * 3600;
const seconds = z
  .number()
  .min(0)
  .max(100 * YEAR_SECONDS);

export const clientsRouter = router({
  list: procedure.query(async ({ ctx }) => {
    const usage = ctx.activity.log.usage('client');
    const connected = ctx.gateway.connectedClients();
    return (await ctx.clients.list()).map((client) => ({
      ...client,
      connected: connected.includes(client.id),
      lastCallAt: usage.find(({ name }) => name === client.id)?.lastAt ?? null,
    }));
  }),

  install: procedure
    .input(byId)
    .mutation(({ ctx, input }) => ctx.clients.install(input.id).finally(() => ctx.feed.touch())),

  uninstall: procedure
    .input(byId)
    .mutation(({ ctx, input }) => ctx.clients.uninstall(input.id).finally(() => ctx.feed.touch())),

  /** The entry to paste into the config of any other client. */
  entry: procedure.input(z.object({ name: displayName })).query(({ ctx, input }) => ctx.entryFor(input.name)),
});

/** `name` is a token's id, or a client's name for all of its tokens. */
export const tokensRouter = router({
  list: procedure.query(({ ctx }) => ctx.tokens.list()),

  /** The only time that the token itself is given out. */
  create: procedure
    .input(
      z.object({
        client: displayName,
        expiresInSeconds: seconds.optional(),
        callsPerMinute: z.int().positive().optional(),
      }),
    )
    .mutation(({ ctx, input: { client, ...terms } }) => ctx.tokens.create(client, terms)),

  expire: procedure
    .input(z.object({ name: z.string(), inSeconds: seconds.default(0) }))
    .mutation(({ ctx, input }) => ctx.tokens.expire(input.name, input.inSeconds)),

  revoke: procedure.input(z.object({ name: z.string() })).mutation(({ ctx, input }) => ctx.tokens.revoke(input.name)),
});
