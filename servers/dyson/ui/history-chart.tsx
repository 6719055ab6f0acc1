import { memo, type ReactNode } from 'react';
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { formatTime } from '../../../renderer/ui/format.ts';
import { SENSOR_LABELS } from '../metrics.ts';
import type { Sensor } from '../protocol/air-quality.ts';
import type { History } from '../stored/history.ts';
import { seriesOf, ticksOf } from './series.ts';

const ACCENT = 'var(--color-accent)';
const AXIS = { axisLine: false, tickLine: false, tick: { fill: 'var(--color-muted)', fontSize: 11 } };
/** Zero means nothing on these scales, and would flatten the line. */
const FAR_FROM_ZERO: Sensor[] = ['temperatureC', 'humidityPercent', 'co2Ppm'];

const figure = new Intl.NumberFormat('en-US', {
  maximumSignificantDigits: 3,
  roundingPriority: 'morePrecision',
  maximumFractionDigits: 0,
});
const clock = new Intl.DateTimeFormat('en-US', { timeStyle: 'short', hourCycle: 'h23' });
const day = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric' });

export const HistoryChart = memo(function HistoryChart(props: { history: History; sensor: Sensor }): ReactNode {
  const { history, sensor } = props;
  const { label, unit } = SENSOR_LABELS[sensor];
  const { mean = 0, max = 0 } = history.summary[sensor] ?? {};
  const series = seriesOf(history, sensor);
  const span = [series[0]?.at ?? 0, Date.parse(history.to)] as const;
  const { ticks, areDays } = ticksOf(...span);
  const loneDot = ({ cx, cy, index }: { cx?: number; cy?: number; index: number }): ReactNode => {
    const [before, here, after] = [-1, 0, 1].map((offset) => typeof series[index + offset]?.value === 'number');
    return here && !before && !after && <circle key={index} cx={cx} cy={cy} r={2.5} fill={ACCENT} />;
  };
  return (
    <figure aria-label={`${label} history`} className="flex flex-col gap-2">
      <figcaption className="flex items-baseline gap-1.5 whitespace-nowrap">
        <span className="font-medium">{label}</span>
        <span className="text-muted text-xs">{unit}</span>
        <span className="ml-auto truncate text-muted text-xs tabular-nums">
          mean {figure.format(mean)} · peak {figure.format(max)}
        </span>
      </figcaption>
      <AreaChart
        responsive
        aria-label={`${label} over time`}
        data={series}
        margin={{ top: 6, right: 4, bottom: 0, left: 0 }}
        className="h-32"
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis
          dataKey="at"
          type="number"
          domain={span}
          ticks={ticks}
          tickFormatter={(at: number) => (areDays ? day : clock).format(at)}
          height={22}
          {...AXIS}
        />
        <YAxis
          width={38}
          tickCount={3}
          domain={[FAR_FROM_ZERO.includes(sensor) ? 'auto' : 0, 'auto']}
          tickFormatter={(value: number) => figure.format(value)}
          {...AXIS}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--color-line-strong)' }}
          content={({ label: at, payload: [point] }) =>
            typeof point?.value === 'number' && (
              <p className="whitespace-nowrap rounded-md bg-ink px-2 py-1 text-canvas text-xs">
                <span className="block font-medium">
                  {figure.format(point.value)} {unit}
                </span>
                mean from {formatTime(Number(at)).slice(0, -3)}
              </p>
            )
          }
        />
        <Area
          dataKey="value"
          stroke={ACCENT}
          strokeWidth={1.5}
          fill={ACCENT}
          fillOpacity={0.1}
          dot={loneDot}
          activeDot={{ r: 3, stroke: 'none' }}
          isAnimationActive={false}
        />
      </AreaChart>
    </figure>
  );
});
