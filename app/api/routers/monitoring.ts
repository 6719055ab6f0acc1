import { z } from 'zod';
import { changeFilter } from '../../activity/changes/change-table.ts';
import { EXPORTS } from '../../monitoring/monitoring.ts';
import { readHubLog } from '../../monitoring/read-hub-log.ts';
import { terminalInput } from '../terminal.ts';
import { procedure, router } from '../trpc.ts';

export const monitoringRouter = router({
  /** Changes of settings, newest first. */
  changes: procedure.input(changeFilter.prefault({})).query(({ ctx, input }) => ctx.activity.log.changes.list(input)),

  /** The only time that the token itself is given out. */
  createMetricsToken: procedure.mutation(({ ctx }) => ({
    token: ctx.monitoringEditor.createMetricsToken(),
    url: `${ctx.feed.state.url}/metrics`,
  })),

  /** Every header is kept as a secret. */
  sendTraces: procedure
    .input(z.object({ url: z.string(), headers: z.record(z.string(), z.string()).default({}) }))
    .mutation(({ ctx, input }) => ctx.monitoringEditor.sendTraces(input.url, input.headers)),

  sendErrorReports: procedure
    .input(z.object({ dsn: z.string() }))
    .mutation(({ ctx, input }) => ctx.monitoringEditor.sendErrorReports(input.dsn)),

  switchOff: procedure
    .input(z.enum([...EXPORTS, 'metrics']))
    .mutation(({ ctx, input }) => ctx.monitoringEditor.switchOff(input)),

  /** Fails, with the reason, unless the collector takes a test. */
  test: procedure.input(z.enum(EXPORTS)).mutation(({ ctx, input }) => ctx.monitoring.test(input)),

  /** Oldest first. */
  hubLog: procedure
    .input(z.object({ limit: z.int().min(1).max(10_000) }))
    .query(({ ctx, input }) => ctx.secrets.mask.value(readHubLog(ctx.home, input.limit))),

  /** Starts idle servers to see whether they can, and changes nothing. */
  doctor: procedure.input(z.object({ terminal: terminalInput }).prefault({})).mutation(async ({ ctx, input }) => {
    const { examineRunning } = await import('../../doctor/doctor.ts');
    return examineRunning(ctx, input.terminal);
  }),
});
