import { z } from 'zod';
import { asText } from '../../../servers/kit/as-text.ts';
import { savedRequest } from '../../activity/saved-requests.ts';
import type { TrafficEntry } from '../../activity/traffic.ts';
import { forHandshakeClient } from '../../gateway/eras.ts';
import { withOwners } from '../../gateway/inventory/owned.ts';
import { LIMITS } from '../../limits.ts';
import type { Progress } from '../../protocol/definitions.ts';
import { type ErrorObject, errorResponse, type Params, type Result } from '../../protocol/messages.ts';
import { isDeeperThan } from '../../protocol/parse-message.ts';
import { ALL_QUESTIONS, type Origin } from '../../upstream/caller.ts';
import type { Question } from '../../upstream/questions.ts';
import { coalesced, ignore } from '../../waiting.ts';
import { stream } from '../stream.ts';
import { jsonObject, procedure, router } from '../trpc.ts';

/** A request ends with one `result` or one `error`. A `question` is also in the hub's state until it is answered. */
export type RequestEvent =
  | { type: 'progress'; progress: Progress }
  | { type: 'log'; entry: Params }
  | { type: 'question'; question: Question }
  | { type: 'result'; result: Result }
  | { type: 'error'; error: ErrorObject };

const requestParams = jsonObject.refine(
  (params) => !isDeeperThan({ params }, LIMITS.messageDepth),
  `nested deeper than the limit of ${LIMITS.messageDepth} levels`,
);

const entrance = z.object({
  /** The name in the log. `window` is for controls such as a device card's. */
  client: z.enum(['inspector', 'window', 'cli']),
  /** One server under its own names, in place of the merged inventory. */
  server: z.string().optional(),
});

export const inspectorRouter = router({
  /** Any MCP request, through the same pipeline as a client's. Aborting it cancels the call. */
  request: procedure
    .input(
      entrance.extend({ method: z.string(), params: requestParams.default({}), canAnswer: z.boolean().default(true) }),
    )
    .mutation(({ ctx, input: { client, server, method, params, canAnswer }, signal }) =>
      stream<RequestEvent>(signal, (push, end) => {
        const controller = new AbortController();
        let reached = server ?? '';
        const shown = <T>(value: T): T => (ctx.actor === 'window' ? ctx.secrets.mask.value(value) : value);
        const ask: Origin['ask'] = (question, details, withdrawn) => {
          const asked = { server: reached, method: question, params: details };
          if (!canAnswer) return ctx.questions.askIfWatched(asked, withdrawn);
          return ctx.questions.ask({ ...asked, client }, withdrawn, (open) =>
            push({ type: 'question', question: { ...open, params: shown(details) } }),
          );
        };
        const caller = {
          ...originOf(client, ask),
          era: 'handshake' as const,
          signal: controller.signal,
          progress: (progress: Progress) => push({ type: 'progress', progress: shown(progress) }),
          log: (entry: Params) => push({ type: 'log', entry: shown(entry) }),
        };
        ctx.gateway.router
          .request(method, params, caller, {
            only: server,
            byPerson: ctx.actor === 'window',
            reached: ({ id }) => (reached = id),
          })
          .then(
            (result) => push({ type: 'result', result: shown(forHandshakeClient(result)) }),
            (error) =>
              push({ type: 'error', error: ctx.secrets.mask.value(errorResponse(null, error).error as ErrorObject) }),
          )
          .finally(end);
        return () => controller.abort(new Error('The user cancelled the call.'));
      }),
    ),

  /** Prompts, resources and templates as clients list them, each with its server. */
  offerings: procedure.query(async ({ ctx: { gateway, secrets } }) => {
    const view = await gateway.inventory.settledView();
    return withOwners(view, view.lists, secrets.mask);
  }),

  /** Gives `subscribed` once for each resource, and then `updated` at each change. Several can share the stream. */
  watch: procedure.input(entrance.extend({ uri: z.string().or(z.array(z.string())) })).query(async function* ({
    ctx,
    input,
    signal,
  }) {
    const uris = [input.uri].flat();
    let onUpdate: (uri: string) => void = () => {};
    const origin = originOf(input.client, (method, params, withdrawn) =>
      ctx.questions.askIfWatched({ server: input.server ?? '', method, params }, withdrawn),
    );
    const stops: (() => void)[] = [];
    try {
      for (const uri of uris) {
        stops.push(
          await ctx.gateway.router.subscribe(uri, origin, { only: input.server }, (update) =>
            onUpdate(asText(update.uri)),
          ),
        );
      }
      yield* stream<{ type: 'subscribed' | 'updated'; uri: string }>(signal, (push) => {
        onUpdate = (uri) => push({ type: 'updated', uri: ctx.secrets.mask.text(uri) });
        for (const uri of uris) push({ type: 'subscribed', uri });
        return ignore;
      });
    } finally {
      for (const stop of stops) stop();
    }
  }),

  /** With no result, the question is declined. */
  answer: procedure
    .input(z.object({ id: z.string(), result: jsonObject.optional() }))
    .mutation(({ ctx, input }) => ctx.questions.answer(input.id, input.result)),

  /** The latest raw messages, oldest first. With `follow`, new ones as they pass. */
  traffic: procedure.input(z.object({ follow: z.boolean() })).query(({ ctx: { traffic }, input, signal }) =>
    stream<TrafficEntry[]>(signal, (push, end) => {
      let batch: TrafficEntry[] = [];
      const pushSoon = coalesced(100, () => {
        push(batch.slice(-500));
        batch = [];
      });
      const onMessage = (entry: TrafficEntry): void => {
        batch.push(entry);
        pushSoon();
      };
      push(traffic.recent());
      if (!input.follow) end();
      traffic.on('message', onMessage);
      return () => traffic.off('message', onMessage);
    }),
  ),

  saved: procedure.query(({ ctx }) => ctx.savedRequests.list()),

  save: procedure.input(savedRequest).mutation(({ ctx, input }) => {
    ctx.secrets.refuseIn(input, 'This request');
    // New arguments for the same tool leave a test a test.
    const earlier = ctx.savedRequests.list().find(({ name, tool }) => name === input.name && tool === input.tool);
    ctx.savedRequests.save({ ...input, expect: input.expect ?? earlier?.expect });
    ctx.feed.touch();
  }),

  forget: procedure.input(z.object({ name: z.string() })).mutation(({ ctx, input }) => {
    ctx.savedRequests.delete(input.name);
    ctx.feed.touch();
  }),
});

/** The id never changes, so that a server that runs per client keeps its state between requests. */
export function originOf(client: string, ask: Origin['ask']): Origin {
  return { id: `patchbay ${client}`, client, capabilities: ALL_QUESTIONS, ask };
}
