import { z } from 'zod';
import { absolutePath, terminalInput } from '../terminal.ts';
import { procedure, router } from '../trpc.ts';

const request = z.object({
  terminal: terminalInput,
  client: z.string().optional(),
  project: z.string().trim().min(1, 'give a folder').optional(),
  file: absolutePath.optional(),
  upload: z
    .object({ name: z.string().transform((name) => name.replace(/.*[\\/]/s, '')), base64: z.string() })
    .optional(),
  text: z.string().optional(),
  keys: z.array(z.string()).optional(),
  values: z.record(z.string(), z.record(z.string(), z.string())).optional(),
});

export const importsRouter = router({
  /** Saves and runs nothing. */
  preview: procedure.input(request).query(({ ctx, input }) => ctx.importer.preview(input)),

  run: procedure.input(request).mutation(({ ctx, input }) => ctx.importer.apply(input)),

  /** Takes imported entries out of their clients, and installs Patchbay there. */
  remove: procedure
    .input(request)
    .mutation(({ ctx, input }) => ctx.importer.remove(input).finally(() => ctx.feed.touch())),

  /** Puts every removed entry back, with its secrets, and takes Patchbay out of every client. */
  leave: procedure
    .input(z.object({ terminal: terminalInput, dryRun: z.boolean().optional() }))
    .mutation(({ ctx, input }) => ctx.importer.leave(input).finally(() => input.dryRun || ctx.feed.touch())),
});
