import type { ReactNode } from 'react';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import { api } from '../../hub/api.ts';
import { useQuery } from '../../hub/use-query.ts';
import { cn } from '../../ui/cn.ts';
import { Sparkline } from '../../ui/sparkline.tsx';
import { TONE_TEXT } from '../../ui/tone.ts';
import { evenSteps } from './history.ts';

const LEVEL_TONES = { good: 'success', fair: 'warning', poor: 'danger' } as const;

// Some sensors report thousandths, which the usual format would round to 0.
const exact = new Intl.NumberFormat('en-US', { maximumFractionDigits: 3 });

export function Readings({ device: { name, state } }: { device: DeviceView }): ReactNode {
  const { data: history = [] } = useQuery(
    (signal) => api.devices.history.query({ device: name }, { signal }),
    [name, state.lastSeen],
  );
  if (state.readings.length === 0) return null;
  const minutes = Math.ceil((Date.parse(history.at(-1)?.at ?? '') - Date.parse(history[0]?.at ?? '')) / 60_000);
  const reasons = new Set(state.readings.flatMap(({ reason }) => reason ?? []));
  const period = minutes > 1 ? `the last ${minutes} minutes` : 'the last minute';

  return (
    <div className="px-4 pb-3">
      <dl className="grid @3xl:grid-cols-[repeat(auto-fit,minmax(7rem,1fr))] grid-cols-3 gap-2">
        {state.readings.map(({ key, label, value, unit, level }) => (
          <div key={key} className="flex min-w-0 flex-col overflow-hidden rounded-lg bg-sunken pt-2.5">
            <dt className="flex justify-between gap-1 px-3 text-muted text-xs">
              <span className="truncate">{label}</span>
              {level && <span className={cn('font-medium capitalize', TONE_TEXT[LEVEL_TONES[level]])}>{level}</span>}
            </dt>
            <dd>
              <p className="truncate px-3 pt-0.5">
                <span className="font-semibold text-xl tabular-nums tracking-tight">
                  {value === null ? '–' : exact.format(value)}
                </span>{' '}
                <span className="text-muted text-xs">{value !== null && unit}</span>
              </p>
              <Sparkline
                label={`${label} over ${period}`}
                values={evenSteps(history, key)}
                tone={value === null ? 'neutral' : level && level !== 'good' ? LEVEL_TONES[level] : 'accent'}
                className="h-7"
              />
            </dd>
          </div>
        ))}
      </dl>
      <p className="mt-2 text-muted text-xs">
        {reasons.size > 0 ? [...reasons].join(' ') : `Live. The lines show ${period}.`}
      </p>
    </div>
  );
}
