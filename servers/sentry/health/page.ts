import { lineChart, type Series } from '../report/chart.ts';
import { figure, type Page, table } from '../report/page.ts';
import { pointsAboveFirst, type Stats, type Totals } from './sessions.ts';

const percent = (value: number | null): string => figure(value, '%', { maximumFractionDigits: 4 });

export function healthPage(stats: Stats, subject: string, isHourly: boolean): Page {
  const { overall, releases, intervals, byStatus } = stats;
  const minute = (time: string): string => time.slice(0, 16).replace('T', ' ');
  const labels = intervals.map((time) => (isHourly ? minute(time).slice(5) : time.slice(0, 10)));
  const seriesOf = (field: keyof Totals): Series[] => [
    ...releases.map(({ release, series }) => ({ name: release, values: series.map((each) => each[field]) })),
    { name: 'All releases', values: overall.series.map((each) => each[field]), isContext: true },
  ];
  const rates = { labels, format: percent, leastStep: 0.01, atMost: 100 };
  const cells = (totals: Totals): string[] => [
    figure(totals.sessions),
    figure(totals.users),
    percent(totals.crash_free_sessions_percent),
    percent(totals.crash_free_users_percent),
  ];
  const headings = ['Sessions', 'Users', 'Crash-free sessions', 'Crash-free users'];
  const rows = releases.map(({ release, totals }, index) => [
    release,
    ...cells(totals),
    figure(pointsAboveFirst(stats, index), ' points', { signDisplay: 'exceptZero', maximumFractionDigits: 4 }),
  ]);
  return {
    kind: 'session-stats',
    title: `Release health: ${subject}`,
    subtitle: `From ${minute(stats.start)} to ${minute(stats.end)} UTC. The four totals are of all releases.`,
    figures: cells(overall.totals).map((value, index) => [headings[index] ?? '', value]),
    body: [
      rows.length > 0 && table('Releases', ['Release', ...headings, 'Crash-free sessions against the first'], rows),
      lineChart({ title: 'Crash-free sessions', series: seriesOf('crash_free_sessions_percent'), ...rates }),
      lineChart({ title: 'Crash-free users', series: seriesOf('crash_free_users_percent'), ...rates }),
      lineChart({ title: 'Sessions', series: seriesOf('sessions'), labels, format: figure, leastStep: 1, from: 0 }),
      table(
        'How sessions ended',
        ['Status', 'Sessions'],
        Object.entries(byStatus).map(([status, count]) => [status, figure(count)]),
      ),
    ],
  };
}
