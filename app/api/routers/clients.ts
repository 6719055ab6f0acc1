import { z } from 'zod';
import type { Step } from '../../clients/clients.ts';
import { terminalInput } from '../terminal.ts';
import { displayName, procedure, router } from '../trpc.ts';

const scope = z.object({ terminal: terminalInput, project: z.string().trim().min(1, 'give a folder').optional() });
const YEAR_SECONDS = 366 * 24 * 3600;
const seconds = z
  .number()
  .min(0)
  .max(100 * YEAR_SECONDS);

/** With `dryRun`, it only describes the change. */
const changing = (step: Step) =>
  procedure
    .input(scope.extend({ id: z.string(), dryRun: z.boolean().optional() }))
    .mutation(({ ctx, input }) => ctx.clients[step](input.id, input).finally(() => input.dryRun || ctx.feed.touch()));

export const clientsRouter = router({
  list: procedure.input(scope.optional()).query(async ({ ctx, input }) => {
    const usage = ctx.activity.log.usage('client');
    const connected = ctx.gateway.connectedClients();
    return (await ctx.clients.list(input)).map((client) => ({
      ...client,
      connected: connected.includes(client.id),
      lastCallAt: usage.find(({ name }) => name === client.id)?.lastAt ?? null,
    }));
  }),

  /** Fails, with the reason, unless the client's config starts this Patchbay. */
  verify: procedure
    .input(scope.extend({ id: z.string() }))
    .query(({ ctx, input }) => ctx.clients.verify(input.id, input)),

  /** The folders that Patchbay has installed into. */
  projects: procedure.query(({ ctx }) => ctx.clients.projects()),

  install: changing('install'),
  uninstall: changing('uninstall'),
  undo: changing('undo'),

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
