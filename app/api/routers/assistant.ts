import { z } from 'zod';
import { type ChatEvent, sendRequest } from '../../assistant/assistant.ts';
import { baseUrl, disclosure } from '../../assistant/providers/address.ts';
import { findOllama } from '../../assistant/providers/find-ollama.ts';
import { KINDS, PROVIDER_KINDS } from '../../assistant/providers/kinds.ts';
import { listModels } from '../../assistant/providers/list-models.ts';
import { newProvider, providerChange } from '../../assistant/providers/providers.ts';
import { setupChange } from '../../assistant/setup.ts';
import type { Approval } from '../../policy/approvals.ts';
import type { Context } from '../context.ts';
import { stream } from '../stream.ts';
import { displayName, procedure, router } from '../trpc.ts';

/** `approval` says that the call in flight waits for the person, and with null that it no longer does. */
export type ConverseEvent =
  { type: 'sent'; id: string; from: number } | ChatEvent | { type: 'approval'; approval: Approval | null };

const byId = z.object({ id: z.string() });
const byName = z.object({ name: z.string() });

/** Has every window fetch the assistant's settings again. */
const changing = procedure.use(({ ctx, next }) => next().finally(() => ctx.feed.touch()));

export const providersRouter = router({
  kinds: procedure.query(() => KINDS.map((kind) => ({ kind, ...PROVIDER_KINDS[kind] }))),

  list: procedure.query(({ ctx }) => ctx.assistant.providers.list()),

  get: procedure
    .input(z.object({ name: z.string().nullable() }))
    .query(({ ctx, input }) => ctx.assistant.providers.get(input.name)),

  /** What would be sent to a provider that is not saved yet. */
  disclosure: procedure
    .input(newProvider.pick({ kind: true, url: true }))
    .query(({ input }) => disclosure(baseUrl(input.kind, input.url))),

  add: changing.input(newProvider).mutation(({ ctx, input }) => ctx.assistant.providers.add(input)),

  edit: changing.input(providerChange).mutation(({ ctx, input }) => ctx.assistant.providers.edit(input)),

  remove: changing.input(byName).mutation(({ ctx, input }) => ctx.assistant.providers.remove(input.name)),

  /** Asks the provider. */
  models: procedure
    .input(byName)
    .query(async ({ ctx, input }) =>
      ctx.secrets.mask.value(await listModels(await ctx.assistant.providers.endpoint(input.name))),
    ),

  /** The same for a provider that is not saved yet, with the key that was just typed. */
  tryOut: procedure.input(newProvider).mutation(({ ctx, input: { name, kind, url, key } }) => {
    if (key) ctx.secrets.mask.add(key);
    return listModels({ name, kind, url: baseUrl(kind, url), key: key ?? undefined });
  }),

  /** Looks on this computer, and adds what it finds unless that is a provider already. `host` is OLLAMA_HOST. */
  findOllama: changing.input(z.object({ host: z.string().optional() })).mutation(async ({ ctx, input }) => {
    const { providers } = ctx.assistant;
    const { url, models } = await findOllama(input.host);
    const all = providers.list();
    const known = all.find((each) => each.url === url);
    const name = all.some((each) => each.name === 'ollama') ? `ollama-${new URL(url).port}` : 'ollama';
    const model = models.find((each) => !each.includes('embed'));
    return { provider: known ?? (await providers.add({ name, kind: 'ollama', url, model })), models, isNew: !known };
  }),
});

export const assistantRouter = router({
  /** The setup that a new conversation starts from. */
  defaults: procedure.query(({ ctx }) => ctx.assistant.providers.defaults),

  setDefaults: changing.input(setupChange).mutation(({ ctx, input }) => ctx.assistant.providers.setDefaults(input)),

  offerings: procedure.query(({ ctx }) => ctx.assistant.toolbox.offerings()),

  list: procedure.query(({ ctx }) => ctx.assistant.list()),

  get: procedure.input(byId).query(({ ctx, input }) => ctx.assistant.snapshot(input.id).conversation),

  /** The conversation now, and then all that happens in it. */
  follow: procedure.input(byId).query(({ ctx, input, signal }) => {
    // An unknown or damaged conversation fails the request, not the stream.
    ctx.assistant.snapshot(input.id);
    return stream<ChatEvent>(signal, (push) => follow(ctx, input.id, push));
  }),

  /** The answer goes on whether or not anyone follows it. */
  send: procedure
    .input(sendRequest)
    .mutation(({ ctx, input, signal = new AbortController().signal }) => ctx.assistant.send(input, signal)),

  /** Sends, and follows until the answer is complete. Leaving early stops it. */
  converse: procedure.input(sendRequest).mutation(async ({ ctx, input, signal = new AbortController().signal }) => {
    const { assistant, approvals, secrets } = ctx;
    const { id, from } = await assistant.send(input, signal);
    const leave = (): void => void assistant.stop(id);
    signal.addEventListener('abort', leave);
    return stream<ConverseEvent>(signal, (push, end) => {
      let shown: Approval | undefined;
      const onApprovals = (): void => {
        const approval = approvals.list().find(({ callId }) => assistant.isCalling(id, callId));
        if (approval === shown) return;
        shown = approval;
        push({
          type: 'approval',
          approval: approval ? { ...approval, arguments: secrets.mask.value(approval.arguments) } : null,
        });
      };
      push({ type: 'sent', id, from });
      const unfollow = follow(ctx, id, (event) => {
        push(event);
        if (event.type !== 'idle' && (event.type !== 'conversation' || event.isRunning)) return;
        signal.removeEventListener('abort', leave);
        end();
      });
      approvals.on('change', onApprovals);
      onApprovals();
      return () => {
        unfollow();
        approvals.off('change', onApprovals);
      };
    });
  }),

  stop: procedure.input(byId).mutation(({ ctx, input }) => ctx.assistant.stop(input.id)),

  update: procedure
    .input(byId.extend({ title: displayName.optional(), setup: setupChange.optional() }))
    .mutation(({ ctx, input: { id, ...change } }) => {
      const { title, setup } = ctx.assistant.update(id, change);
      return { id, title, setup };
    }),

  remove: procedure.input(byId).mutation(({ ctx, input }) => ctx.assistant.remove(input.id)),
});

function follow({ assistant }: Context, id: string, push: (event: ChatEvent) => void): () => void {
  const onEvent = (within: string, event: ChatEvent): void => {
    if (within === id) push(event);
  };
  push(assistant.snapshot(id));
  assistant.on('event', onEvent);
  return () => assistant.off('event', onEvent);
}
