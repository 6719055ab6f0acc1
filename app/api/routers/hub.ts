import { z } from 'zod';
import type { CallSummary } from '../../activity/call-record.ts';
import { UserError } from '../../errors.ts';
import { stopAll } from '../../gateway/stop-all.ts';
import { log } from '../../log.ts';
import { theme } from '../../settings/schema.ts';
import type { HubState } from '../state-feed.ts';
import { stream } from '../stream.ts';
import { procedure, router } from '../trpc.ts';

/** `calls` holds each call that began, progressed or ended since the last such event. */
export type HubEvent = { type: 'state'; state: HubState } | { type: 'calls'; calls: CallSummary[] };

export const hubRouter = router({
  state: procedure.query(({ ctx }) => ctx.feed.state),

  /** The state now, and then every change. While a page follows it, servers' questions can be put to the person. */
  events: procedure.query(({ ctx: { feed, activity, questions, actor }, signal }) =>
    stream<HubEvent>(signal, (push) => {
      let last = '';
      const onState = (): void => {
        const { state } = feed;
        const text = JSON.stringify(state);
        if (text !== last) push({ type: 'state', state });
        last = text;
      };
      const onCalls = (calls: CallSummary[]): void => push({ type: 'calls', calls });
      const unwatch = actor === 'window' ? questions.watch() : undefined;
      feed.on('change', onState);
      activity.on('calls', onCalls);
      onState();
      return () => {
        unwatch?.();
        feed.off('change', onState);
        activity.off('calls', onCalls);
      };
    }),
  ),

  /** A link that signs one page in, within five minutes. The code is in the fragment, which no log records. */
  link: procedure.mutation(({ ctx }) => `${ctx.feed.state.url}/app/#code=${ctx.pageKeys.createCode()}`),

  /** False if the hub is headless, and so has no window. */
  showWindow: procedure.mutation(({ ctx }) => {
    ctx.desktop?.showWindow();
    return ctx.desktop !== undefined;
  }),

  set: procedure
    .input(
      z.object({ paused: z.boolean(), theme, firstRunDismissed: z.boolean(), startAtLogin: z.boolean() }).partial(),
    )
    .mutation(({ ctx, input: { startAtLogin, ...preferences } }) => {
      if (startAtLogin !== undefined) {
        if (!ctx.desktop)
          throw new UserError(
            'HEADLESS',
            'Only the desktop app can start at login.',
            'For a headless hub, use a service unit.',
          );
        ctx.desktop.setStartAtLogin(startAtLogin);
      }
      ctx.settings.update((draft) => Object.assign(draft, preferences));
    }),

  /** Halts every device that has a stop, paused or not. */
  stopAll: procedure.mutation(({ ctx }) => {
    // The assistant would otherwise take its cancelled call as a cue to try again.
    void ctx.assistant.stopAll();
    return stopAll(ctx, ctx.actor.toLowerCase());
  }),

  /** Answers at once, with the process to wait for. */
  stop: procedure.input(z.enum(['quit', 'hand-over'])).mutation(({ ctx, input }) => {
    setTimeout(() => ctx.control.stop(input).catch(log.fault), 10);
    return { pid: process.pid };
  }),
});
