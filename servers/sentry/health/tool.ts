import { z } from 'zod';
import { defineTool } from '../../kit/tool.ts';
import { environment, hoursIn, period, project, READS } from '../arguments.ts';
import { reportFields, saveReport } from '../report/page.ts';
import type { Context } from '../sentry.ts';
import { healthPage } from './page.ts';
import { pointsAboveFirst, readStats, type Stats, Totals } from './sessions.ts';

/** Sentry refuses more than 1,000 intervals. */
const LONGEST_DAYS = 999;
const HOURLY_UP_TO_HOURS = 72;
const FEW_SESSIONS = 1000;

const release = z
  .string()
  .trim()
  .min(1)
  .max(250)
  .refine((name) => !/[\\\p{Cc}]/u.test(name), "a release's name has no backslash and no line break");

export const getSessionStats = defineTool({
  name: 'get_sentry_session_stats',
  title: 'Get release health',
  description:
    'Get sessions, users and crash-free rates, overall and for each release side by side, and write an HTML report with charts. Use it to judge how stable an app is, or to compare releases.',
  input: {
    project,
    releases: z
      .array(release)
      .max(8)
      .default([])
      .describe('Full names such as shop@6.6.0+660, each compared with the first. Leave it out for the five busiest.'),
    environment,
    period: period
      .refine(
        (text) => !(hoursIn(text) < 1 || hoursIn(text) > LONGEST_DAYS * 24),
        `give between 1h and ${LONGEST_DAYS}d`,
      )
      .default('14d'),
  },
  output: z.object({
    start: z.string(),
    end: z.string(),
    interval: z.enum(['1h', '1d']),
    all_releases: Totals.extend({
      sessions_by_status: z.record(z.string(), z.number()),
      series: z.array(Totals.extend({ start: z.string() })),
    }),
    releases: z.array(
      Totals.extend({
        release: z.string(),
        points_above_first: z
          .number()
          .nullable()
          .describe("Its crash-free sessions minus the first release's, in percentage points."),
      }),
    ),
    ...reportFields,
  }),
  annotations: READS,
  async run({ project, releases, environment, period }, context: Context) {
    const { sentry, signal } = context;
    const interval = hoursIn(period) <= HOURLY_UP_TO_HOURS ? ('1h' as const) : ('1d' as const);
    const filter = { project: await sentry.projectId(project, signal), environment, statsPeriod: period, interval };
    const stats = await readStats(sentry, filter, [...new Set(releases)], signal);
    const { start, end, intervals, overall } = stats;
    const subject = [project ?? 'all projects', environment].filter(Boolean).join(', ');
    return {
      start,
      end,
      interval,
      all_releases: {
        ...overall.totals,
        sessions_by_status: stats.byStatus,
        series: overall.series.map((totals, index) => ({ start: intervals[index] ?? '', ...totals })),
      },
      releases: stats.releases.map(({ release, totals }, index) => ({
        release,
        ...totals,
        points_above_first: pointsAboveFirst(stats, index),
      })),
      ...saveReport(healthPage(stats, subject, interval === '1h'), notesOn(stats), context),
    };
  },
});

function notesOn({ overall, releases }: Stats): string[] {
  if (overall.totals.sessions === 0)
    return [
      "There were no sessions in this period. Check the project and the environment, and that the app's SDK tracks sessions.",
    ];
  return releases.flatMap(({ release, totals: { sessions } }) => {
    if (sessions === 0)
      return `${release} had no sessions in this period. A release needs its full name, as in Sentry's list of releases.`;
    return sessions < FEW_SESSIONS ? `${release} had fewer than ${FEW_SESSIONS} sessions, so its rates are rough.` : [];
  });
}
