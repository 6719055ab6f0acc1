import { z } from 'zod';
import { readPasted } from '../../clients/read-pasted.ts';
import { optionChanges, serverId, serverSource } from '../../settings/schema.ts';
import { formSchema, manifestOf } from '../../upstream/manifests.ts';
import { unlessAborted } from '../../waiting.ts';
import { stream } from '../stream.ts';
import { procedure, router } from '../trpc.ts';
import { serverView } from '../views/server-view.ts';

export const CALLBACK_PATH = '/oauth/callback';

const byId = z.object({ id: z.string() });

/** The link to open comes first. The stream ends once the person has signed in, or fails with why not. */
export type SignInEvent = { type: 'link'; url: string } | { type: 'signed-in' };

export const serversRouter = router({
  /** Saves first, then tries the server for at most five seconds. */
  add: procedure
    .input(
      z.object({
        id: serverId,
        source: serverSource,
        secrets: z.record(z.string(), z.string()).default({}),
        options: optionChanges.default({}),
      }),
    )
    .mutation(async ({ ctx, input: { id, source, secrets, options } }) =>
      serverView(await ctx.editor.add(id, source, secrets, options), ctx),
    ),

  /** A secret that is null is removed, and one that is left out is kept. */
  change: procedure
    .input(
      byId.extend({
        source: serverSource.optional(),
        secrets: z.record(z.string(), z.string().nullable()).optional(),
        options: optionChanges.optional(),
      }),
    )
    .mutation(async ({ ctx, input: { id, ...change } }) => serverView(await ctx.editor.change(id, change), ctx)),

  duplicate: procedure
    .input(byId.extend({ newId: serverId }))
    .mutation(async ({ ctx, input }) => serverView(await ctx.editor.duplicate(input.id, input.newId), ctx)),

  restart: procedure
    .input(byId)
    .mutation(async ({ ctx, input }) => serverView(await ctx.editor.restart(input.id), ctx)),

  remove: procedure.input(byId).mutation(({ ctx, input }) => ctx.editor.remove(input.id)),

  get: procedure.input(byId).query(({ ctx, input }) => serverView(ctx.servers.get(input.id), ctx)),

  /** A bundled server's settings, as JSON Schema. */
  form: procedure
    .input(z.object({ kind: z.string() }))
    .query(({ input }) => formSchema(manifestOf(input.kind).settings)),

  /** The last lines first. With `follow`, new ones as they come. */
  stderr: procedure.input(byId.extend({ follow: z.boolean().default(false) })).query(({ ctx, input, signal }) => {
    const { log } = ctx.servers.get(input.id);
    return stream<string[]>(signal, (push, end) => {
      push(log.tail());
      if (!input.follow) end();
      log.on('lines', push);
      return () => log.off('lines', push);
    });
  }),

  signIn: procedure.input(byId).mutation(async function* ({ ctx, input: { id }, signal }): AsyncGenerator<SignInEvent> {
    const { url, done } = await ctx.signIns.begin(ctx.servers.get(id).settings, ctx.feed.state.url + CALLBACK_PATH);
    yield { type: 'link', url };
    await (signal ? unlessAborted(signal, done) : done);
    yield { type: 'signed-in' };
  }),

  signOut: procedure.input(byId).mutation(async ({ ctx, input: { id } }) => {
    const server = ctx.servers.get(id);
    await ctx.signIns.signOut(id);
    return serverView(server.settings.enabled ? await ctx.editor.restart(id) : server, ctx);
  }),

  /** Reads a pasted command line, URL or JSON snippet into servers that could be added. It saves and runs nothing. */
  read: procedure.input(z.object({ text: z.string() })).query(({ ctx, input }) =>
    readPasted(
      input.text,
      ctx.servers.all().map(({ id }) => id),
    ),
  ),
});
