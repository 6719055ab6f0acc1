import { z } from 'zod';
import { discover } from '../../devices/discover.ts';
import { DEVICE_KINDS, formSchema } from '../../upstream/manifests.ts';
import { displayName, jsonObject, procedure, router } from '../trpc.ts';
import { deviceView } from '../views/device-view.ts';

/** `device` is a name or an id. */
const byName = z.object({ device: z.string() });
const NEVER = new AbortController().signal;

export const devicesRouter = router({
  /** What can be paired. `settings` is the JSON Schema of its form, where secret fields have `secret: true`. */
  kinds: procedure.query(() =>
    DEVICE_KINDS.map(({ kind, family, title, defaultPort, settings }) => ({
      kind,
      family,
      title,
      defaultPort,
      settings: formSchema(settings),
    })),
  ),

  discover: procedure
    .input(z.object({ seconds: z.number().min(0.1).max(60).default(3) }).prefault({}))
    .mutation(({ ctx, input }) => discover(ctx.settings.current, input.seconds)),

  /** Proves the connection before it saves anything. `settings` includes the secrets. */
  pair: procedure
    .input(
      z.object({
        kind: z.string(),
        name: displayName,
        host: z.string(),
        port: z.int().min(1).max(65_535).optional(),
        settings: jsonObject,
      }),
    )
    .mutation(async ({ ctx, input, signal = NEVER }) => deviceView(await ctx.devices.pair(input, signal), ctx)),

  pairSimulated: procedure
    .input(z.object({ kind: z.string(), name: displayName.optional() }))
    .mutation(async ({ ctx, input, signal = NEVER }) =>
      deviceView(await ctx.devices.pairSimulated(input.kind, input.name, signal), ctx),
    ),

  rename: procedure
    .input(byName.extend({ name: displayName }))
    .mutation(async ({ ctx, input }) => deviceView(await ctx.devices.rename(input.device, input.name), ctx)),

  unpair: procedure
    .input(byName)
    .mutation(async ({ ctx, input }) => ({ name: (await ctx.devices.unpair(input.device)).name })),

  /** Its readings over the last hour, oldest first. A sample is taken when something changes. */
  history: procedure.input(byName).query(({ ctx, input }) => ctx.liveStates.historyOf(ctx.devices.get(input.device))),
});
