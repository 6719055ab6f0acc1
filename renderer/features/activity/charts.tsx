import { memo, type ReactNode } from 'react';
import { Bar, ComposedChart, Line, Tooltip, XAxis, YAxis } from 'recharts';
import type { Bucket } from '../../../app/activity/call-log.ts';
import type { CallFilter } from '../../../app/activity/call-record.ts';
import { formatCount, formatDuration, formatNumber, formatTime } from '../../ui/format.ts';
import { type Span, useBuckets } from './use-buckets.ts';

const ACCENT = 'var(--color-accent)';
const BAR = {
  radius: 1.5,
  fillOpacity: 0.7,
  isAnimationActive: false,
  minPointSize: (value?: number | null) => (value ? 2 : 0),
};
const LINE = { strokeWidth: 1.5, isAnimationActive: false, activeDot: false };

export const Charts = memo(function Charts(props: { filter: CallFilter; periodMs: number | undefined }): ReactNode {
  const charted = useBuckets(props.filter, props.periodMs);
  if (!charted) return null;
  const { buckets } = charted;
  const calls = buckets.reduce((sum, bucket) => sum + bucket.calls, 0);
  const errors = buckets.reduce((sum, bucket) => sum + bucket.errors, 0);
  const latest = buckets.findLast(({ medianMs }) => medianMs !== null);
  const dot = (color: string) => (point: { cx?: number; cy?: number; index: number }) => {
    const hasCalls = (offset: number): boolean => typeof buckets[point.index + offset]?.medianMs === 'number';
    // A line cannot show a point that has no neighbour.
    const isAlone = hasCalls(0) && !hasCalls(-1) && !hasCalls(1);
    return isAlone && <circle key={point.index} cx={point.cx} cy={point.cy} r={2} fill={color} />;
  };
  return (
    <div className="grid h-full grid-cols-3 gap-8 px-6 pt-3 pb-2.5">
      <Chart
        title="Calls"
        figure={formatNumber(calls)}
        {...charted}
        describe={(bucket) => formatCount(bucket.calls, 'call')}
      >
        <Bar dataKey="calls" fill={ACCENT} {...BAR} />
      </Chart>
      <Chart
        title="Errors"
        figure={formatNumber(errors)}
        note={errors > 0 ? `${formatNumber(Math.max(0.1, (100 * errors) / calls))}% of calls` : ''}
        {...charted}
        describe={(bucket) => `${formatNumber(bucket.errors)} of ${formatCount(bucket.calls, 'call')} failed`}
      >
        <Bar dataKey="errors" fill="var(--color-danger)" {...BAR} />
      </Chart>
      <Chart
        title="Latency"
        figure={duration(latest?.medianMs)}
        note={latest ? `latest median · p95 ${duration(latest.p95Ms)}` : ''}
        {...charted}
        describe={({ medianMs, p95Ms }) => `Median ${duration(medianMs)}, p95 ${duration(p95Ms)}`}
      >
        <Line dataKey="p95Ms" stroke="var(--color-control)" dot={dot('var(--color-control)')} {...LINE} />
        <Line dataKey="medianMs" stroke={ACCENT} dot={dot(ACCENT)} {...LINE} />
      </Chart>
    </div>
  );
});

function duration(milliseconds: number | null | undefined): string {
  return formatDuration(milliseconds ?? Number.NaN);
}

interface ChartProps {
  title: string;
  figure: string;
  note?: string;
  span: Span;
  buckets: Bucket[];
  describe(bucket: Bucket): string;
  children: ReactNode;
}

function Chart({ title, figure, note, span, buckets, describe, children }: ChartProps): ReactNode {
  return (
    <figure aria-label={title} className="flex min-h-0 min-w-0 flex-col gap-1">
      <figcaption className="flex items-baseline gap-2 whitespace-nowrap">
        <span className="font-medium text-muted text-xs">{title}</span>
        <span className="font-semibold text-base tabular-nums">{figure}</span>
        <span className="@max-3xl:sr-only ml-auto truncate text-muted text-xs">{note}</span>
      </figcaption>
      <ComposedChart
        responsive
        aria-label={`${title} over time`}
        data={buckets}
        barCategoryGap="12%"
        margin={{ top: 4, right: 0, bottom: 0, left: 0 }}
        className="min-h-0 flex-1 border-line-strong border-b"
      >
        <XAxis dataKey="at" hide />
        <YAxis hide domain={[0, 'dataMax']} />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--color-line-strong)' }}
          wrapperStyle={{ zIndex: 10 }}
          content={({ label }) => {
            const bucket = buckets.find(({ at }) => at === label);
            return (
              bucket && (
                <div className="whitespace-nowrap rounded-md bg-ink px-2 py-1 text-canvas text-xs">
                  <p className="font-medium">{describe(bucket)}</p>
                  <p>from {formatTime(bucket.at).slice(0, -3)}</p>
                </div>
              )
            );
          }}
        />
        {children}
      </ComposedChart>
      <p className="flex justify-between text-[0.6875rem]/3 text-muted">
        <span>{span.label} ago</span>
        <span>now</span>
      </p>
    </figure>
  );
}
