import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { octetInputParser } from '@trpc/server/http';
import { z } from 'zod';
import { tooLarge } from '../../catalogue/bundles/unpack.ts';
import { offerRef } from '../../catalogue/catalogue.ts';
import { listEntries } from '../../catalogue/entries.ts';
import { describeProgress } from '../../catalogue/progress.ts';
import type { RegistryEntry } from '../../catalogue/registry/server-json.ts';
import { UserError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { serverId } from '../../settings/schema.ts';
import { ignore } from '../../waiting.ts';
import { stream } from '../stream.ts';
import { jsonObject, procedure, router } from '../trpc.ts';
import { type ServerView, serverView } from '../views/server-view.ts';

const search = z.string().max(200).default('');
const choice = z.object({ ref: offerRef, id: serverId, values: jsonObject.default({}) });

export interface RegistryEntryView extends Omit<RegistryEntry, 'ways'> {
  /** Its packages and remotes. One with a `problem` cannot be added. */
  ways: { way: number; label: string; problem: string | null }[];
}

export type FirstStartEvent = { type: 'progress'; text: string } | { type: 'done'; server: ServerView };

export const catalogueRouter = router({
  list: procedure.input(z.object({ search }).prefault({})).query(({ input }) => listEntries(input.search)),

  searchRegistry: procedure
    .input(z.object({ search, cursor: z.string().optional(), refresh: z.boolean().optional() }))
    .mutation(async ({ ctx, input }) => {
      const result = await ctx.catalogue.registry.search(input.search, input);
      return { ...result, entries: result.entries.map(entryView) };
    }),

  /** Gives an offer's form. Follow it with `add` or `close`. */
  open: procedure.input(offerRef).mutation(({ ctx, input, signal }) => ctx.catalogue.open(input, signal)),

  openFile: procedure
    .input(z.object({ path: z.string(), sha256: z.hash('sha256').optional() }))
    .mutation(async ({ ctx, input: { path, sha256 }, signal }) => {
      const found = await stat(path).catch(ignore);
      if (!found?.isFile()) throw new UserError('FILE_UNREADABLE', `There is no file ${path}.`, 'Check the path.');
      if (found.size > LIMITS.bundleBytes) throw tooLarge(LIMITS);
      return ctx.catalogue.openBundle(contentOf(path), sha256, signal);
    }),

  /** For a page, which has a bundle's bytes but not its path. */
  upload: procedure
    .input(octetInputParser)
    .mutation(({ ctx, input, signal }) => ctx.catalogue.openBundle(input, undefined, signal)),

  close: procedure.input(offerRef).mutation(({ ctx, input }) => ctx.catalogue.close(input)),

  /** The server exactly as `add` would save it. It saves and runs nothing. */
  preview: procedure.input(choice).query(({ ctx, input }) => ctx.catalogue.preview(input)),

  /** Returns once the server is saved. `firstStart` tells how it goes on. */
  add: procedure.input(choice).mutation(async ({ ctx, input }) => {
    await ctx.catalogue.add(input);
    return serverView(ctx.servers.get(input.id), ctx);
  }),

  /** What a starting server is doing, and then how it ended up. */
  firstStart: procedure.input(z.object({ id: z.string() })).query(({ ctx, input, signal }) => {
    const server = ctx.servers.get(input.id);
    return stream<FirstStartEvent>(signal, (push, end) => {
      const report = (lines: string[]): void => {
        const text = lines.map(describeProgress).findLast(Boolean);
        if (text) push({ type: 'progress', text });
      };
      report(server.log.tail(5));
      server.log.on('lines', report);
      void Promise.resolve(server.state === 'starting' && server.tryOut()).then(() => {
        server.log.off('lines', report);
        push({ type: 'done', server: serverView(server, ctx) });
        end();
      });
      return () => server.log.off('lines', report);
    });
  }),
});

function entryView({ ways, ...entry }: RegistryEntry): RegistryEntryView {
  return { ...entry, ways: ways().map(({ label, problem = null }, index) => ({ way: index + 1, label, problem })) };
}

/** Opens the file only once it is read, so that a failure has a listener. */
async function* contentOf(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
}
