import { z } from 'zod';
import { deleteReport, listReports, readReport } from '../../activity/reports.ts';
import { procedure, router } from '../trpc.ts';

const named = z.object({ name: z.string() });

export const reportsRouter = router({
  list: procedure.query(({ ctx: { home, secrets } }) =>
    listReports(home).map((report) => ({ ...report, title: secrets.mask.text(report.title) })),
  ),

  /** The page comes as data, since this origin serves no HTML but the window. */
  get: procedure.input(named).query(({ ctx: { home, secrets }, input }) => {
    const { report, html } = readReport(home, input.name);
    return { ...report, title: secrets.mask.text(report.title), html: secrets.mask.text(html) };
  }),

  delete: procedure.input(named).mutation(({ ctx, input }) => deleteReport(ctx.home, input.name)),
});
