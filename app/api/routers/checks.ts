import { z } from 'zod';
import { type SavedRequest, savedRequest } from '../../activity/saved-requests.ts';
import { readDefinitions } from '../../check/read-definitions.ts';
import { expectations } from '../../check/suite/expectations.ts';
import { junit } from '../../check/suite/junit.ts';
import type { Outcome } from '../../check/suite/run-suite.ts';
import { readSuite, writeSuite } from '../../check/suite/suite-file.ts';
import { adapterFor } from '../../clients/adapters/all.ts';
import { UserError } from '../../errors.ts';
import type { Progress } from '../../protocol/definitions.ts';
import type { Caller } from '../../upstream/caller.ts';
import { OWN_IDS } from '../../upstream/check-server.ts';
import type { Context } from '../context.ts';
import { stream } from '../stream.ts';
import { procedure, router } from '../trpc.ts';
import { originOf } from './inspector.ts';

export type SuiteEvent =
  { type: 'progress'; progress: Progress } | { type: 'outcome'; outcome: Outcome } | { type: 'done'; junit: string };

// The checks are loaded when asked for, since the schema validator in them is large.
export const checksRouter = router({
  /** Starts the server to list its tools, and calls none. */
  server: procedure
    .input(z.object({ id: z.string(), clients: z.array(z.string()).default([]) }))
    .query(async ({ ctx, input, signal }) => {
      const clients = input.clients.map((id) => adapterFor(id).id);
      const { checkDefinitions } = await import('../../check/check-definitions.ts');
      const own =
        OWN_IDS.includes(input.id) && ctx.gateway.inventory.tools().find(({ server }) => server.id === input.id);
      const definitions = own
        ? { server: input.id, instructions: undefined, tools: own.server.listing.tools }
        : await readDefinitions(ctx.servers.get(input.id), signal);
      return ctx.secrets.mask.value(checkDefinitions(definitions, clients));
    }),

  /** Replaces a saved request's expectations. With null, it is no longer a test. */
  expect: procedure
    .input(z.object({ name: z.string(), expect: expectations.nullable() }))
    .mutation(({ ctx, input }) => {
      const request = { ...ctx.savedRequests.get(input.name), expect: input.expect ?? undefined };
      ctx.secrets.refuseIn(request, 'This request');
      ctx.savedRequests.save(request);
      ctx.feed.touch();
      return request;
    }),

  savedSuite: procedure.query(({ ctx }) => savedTests(ctx)),

  /** As YAML or JSON, by the file's name. */
  writeSuite: procedure
    .input(z.object({ name: z.string() }))
    .query(({ ctx, input }) => writeSuite(savedTests(ctx), input.name)),

  readSuite: procedure
    .input(z.object({ name: z.string(), base64: z.string() }))
    .query(({ input }) => readSuite(Buffer.from(input.base64, 'base64'), input.name)),

  /** One request after another. One click must not approve many calls, so each that asks for approval waits for it. */
  run: procedure
    .input(z.object({ client: z.enum(['inspector', 'cli']), suite: z.string(), requests: z.array(savedRequest) }))
    .mutation(async function* ({ ctx, input: { client, suite, requests }, signal }): AsyncGenerator<SuiteEvent> {
      const { runRequest } = await import('../../check/suite/run-suite.ts');
      const { gateway, secrets, questions } = ctx;
      const outcomes: Outcome[] = [];
      for (const request of requests) {
        if (signal?.aborted) return;
        yield* stream<SuiteEvent>(signal, (push, end) => {
          const controller = new AbortController();
          const server = gateway.inventory.view().findTool(request.tool)?.server.id ?? '';
          const caller: Caller = {
            ...originOf(client, (method, params, withdrawn) =>
              questions.askIfWatched({ server, method, params }, withdrawn),
            ),
            era: 'handshake',
            signal: controller.signal,
            progress: (progress) => push({ type: 'progress', progress: secrets.mask.value(progress) }),
          };
          void runRequest(request, caller, { gateway, mask: secrets.mask }).then((outcome) => {
            outcomes.push(outcome);
            push({ type: 'outcome', outcome });
            end();
          });
          return () => controller.abort(new Error('The user stopped the tests.'));
        });
      }
      yield { type: 'done', junit: junit(suite, outcomes) };
    }),
});

/** A request that was saved only to be run by hand may move an arm, so it is left out. */
function savedTests({ savedRequests }: Context): SavedRequest[] {
  const tests = savedRequests.list().filter(({ expect }) => expect);
  if (tests.length > 0) return tests;
  throw new UserError('NO_TESTS', 'No saved request has expectations.', 'Give one some with "patchbay expect NAME".');
}
