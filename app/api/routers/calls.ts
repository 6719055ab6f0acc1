import { z } from 'zod';
import { type CallRecord, callFilter } from '../../activity/call-record.ts';
import { exportCalls } from '../../activity/export.ts';
import { UserError } from '../../errors.ts';
import type { Context } from '../context.ts';
import { procedure, router } from '../trpc.ts';

const filtered = z.object({ filter: callFilter.default({}) });
const byId = z.object({ id: z.int() });

export const callsRouter = router({
  /** Rows without their payloads, newest first. */
  list: procedure
    .input(filtered.extend({ limit: z.int().min(1).max(1000), offset: z.int().min(0).default(0) }))
    .query(({ ctx: { activity }, input }) =>
      activity.log.summaries(input.filter, input.limit, input.offset).map((call) => activity.withProgress(call)),
    ),

  /** With arguments and results, newest first. Page with `filter.before`. */
  records: procedure
    .input(filtered.extend({ limit: z.int().min(1).max(200) }))
    .query(({ ctx: { activity }, input }) =>
      activity.log.records(input.filter, input.limit).map((call) => activity.withProgress(call)),
    ),

  get: procedure.input(byId).query(({ ctx, input }) => findCall(ctx, input.id)),

  /** The ids of all matching calls, newest first, in pieces. Fetch the rows in view with `filter.ids`. */
  matches: procedure.input(filtered).query(async function* ({ ctx, input, signal }) {
    for (const ids of ctx.activity.log.matches(input.filter)) {
      if (ids.length > 0) yield ids;
      await new Promise(setImmediate);
      if (signal?.aborted) return;
    }
  }),

  /** When the oldest call in the log began. */
  oldestAt: procedure.query(({ ctx }) => ctx.activity.log.oldestAt()),

  /** How many calls ended in each way. */
  count: procedure.input(filtered).query(({ ctx, input }) => ctx.activity.log.count(input.filter)),

  /** Every tool, client or server in the log, with its number of calls and its last one. */
  usage: procedure.input(z.enum(['tool', 'client', 'server'])).query(({ ctx, input }) => ctx.activity.log.usage(input)),

  buckets: procedure
    .input(filtered.extend({ bucketMs: z.int().min(1000), count: z.int().min(1).max(500) }))
    .query(({ ctx, input }) => ctx.activity.log.buckets(input.filter, input.bucketMs, input.count)),

  /** The file's text, in pieces. */
  export: procedure.input(filtered.extend({ format: z.enum(['jsonl', 'csv']) })).query(async function* ({
    ctx,
    input,
  }) {
    for (const text of exportCalls(ctx.activity, input.filter, input.format)) {
      if (text) yield text;
      // A long export must not hold up calls.
      await new Promise(setImmediate);
    }
  }),

  cancel: procedure.input(byId).mutation(({ ctx, input }) => ctx.activity.cancel(input.id)),
});

export function findCall({ activity }: Context, id: number): CallRecord {
  const [call] = activity.log.records({ id }, 1);
  if (call) return activity.withProgress(call);
  throw new UserError('UNKNOWN_CALL', `The log has no call ${id}.`, 'Old calls are dropped. See "patchbay log".');
}
