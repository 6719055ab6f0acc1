import { z } from 'zod';
import { NO_FIELDS } from '../../devices/device-settings.ts';
import { diagnose } from '../../devices/diagnostics.ts';
import { discover } from '../../devices/discover.ts';
import type { Paired } from '../../devices/pairing/pairer.ts';
import { SEARCHES, search, searchesOf } from '../../devices/search.ts';
import { DEVICE_KINDS, deviceKindOf, formSchema } from '../../upstream/manifests.ts';
import type { Parts } from '../context.ts';
import { displayName, jsonObject, procedure, router } from '../trpc.ts';
import { type DeviceView, deviceView } from '../views/device-view.ts';

/** `device` is a name or an id. */
const byName = z.object({ device: z.string() });
const bySession = z.object({ session: z.string() });
const port = z.int().min(1).max(65_535);
const NEVER = new AbortController().signal;

export type PairedView = DeviceView & { warnings: string[] };

function pairedView({ device, warnings }: Paired, parts: Parts): PairedView {
  return { ...deviceView(device, parts), warnings };
}

/** Pairing in steps, each a choice or a form. */
const wizard = router({
  /** With `device`, that device is paired again. `known` is what discovery or the person has said of it. */
  begin: procedure
    .input(
      z.object({
        kind: z.string().optional(),
        way: z.string().optional(),
        device: z.string().optional(),
        known: z
          .object({ id: z.string().min(1), model: z.string(), host: z.string(), port, settings: jsonObject })
          .partial()
          .optional(),
      }),
    )
    .mutation(({ ctx, input }) => ctx.wizard.begin(input)),

  resume: procedure.input(bySession).query(({ ctx, input }) => ctx.wizard.resume(input.session)),

  answer: procedure
    .input(bySession.extend({ index: z.int().min(0), values: jsonObject }))
    .mutation(async ({ ctx, input, signal = NEVER }) => {
      const { step, paired } = await ctx.wizard.answer(input.session, input.index, input.values, signal);
      return { step, paired: paired && pairedView(paired, ctx) };
    }),

  cancel: procedure.input(bySession).mutation(({ ctx, input }) => ctx.wizard.cancel(input.session)),
});

export const devicesRouter = router({
  /** What can be paired. Each form is a JSON Schema, where secret fields have `secret: true`. */
  kinds: procedure.query(() =>
    DEVICE_KINDS.map((kind) => ({
      kind: kind.kind,
      family: kind.family,
      title: kind.title,
      settings: formSchema(kind.settings),
      preferences: formSchema(kind.preferences ?? NO_FIELDS),
      ways: (kind.ways ?? []).map(({ name }) => name),
      searches: searchesOf(kind),
    })),
  ),

  discover: procedure
    .input(z.object({ seconds: z.number().min(0.1).max(60).optional() }).prefault({}))
    .mutation(({ ctx, input }) => discover(ctx.settings.current, input.seconds)),

  search: procedure
    .input(z.object({ kind: z.string(), where: z.enum(SEARCHES) }))
    .mutation(({ ctx, input, signal = NEVER }) =>
      search(deviceKindOf(input.kind), input.where, ctx.settings.current, signal),
    ),

  wizard,

  /** Proves the connection before it saves anything. `settings` includes the secrets. */
  pair: procedure
    .input(
      z.object({ kind: z.string(), name: displayName, host: z.string(), port: port.optional(), settings: jsonObject }),
    )
    .mutation(async ({ ctx, input: { name, ...attempt }, signal = NEVER }) =>
      pairedView(await ctx.pairer.pair(name, attempt, signal), ctx),
    ),

  /** `settings` includes the simulator's options. */
  pairSimulated: procedure
    .input(z.object({ kind: z.string(), name: displayName.optional(), settings: jsonObject.default({}) }))
    .mutation(async ({ ctx, input, signal = NEVER }) => pairedView(await ctx.pairer.pairSimulated(input, signal), ctx)),

  get: procedure.input(byName).query(({ ctx, input }) => deviceView(ctx.devices.get(input.device), ctx)),

  /** A preference that is null goes back to its default, and one that is left out is kept. */
  configure: procedure
    .input(byName.extend({ preferences: jsonObject }))
    .mutation(async ({ ctx, input }) => deviceView(await ctx.devices.configure(input.device, input.preferences), ctx)),

  rename: procedure
    .input(byName.extend({ name: displayName }))
    .mutation(async ({ ctx, input }) => deviceView(await ctx.devices.rename(input.device, input.name), ctx)),

  unpair: procedure
    .input(byName)
    .mutation(async ({ ctx, input }) => ({ name: (await ctx.devices.unpair(input.device)).name })),

  diagnostics: procedure.input(byName).query(({ ctx, input }) => diagnose(ctx.devices.get(input.device), ctx)),

  /** Its readings over the last hour, oldest first. A sample is taken when something changes. */
  history: procedure.input(byName).query(({ ctx, input }) => ctx.liveStates.historyOf(ctx.devices.get(input.device))),
});
