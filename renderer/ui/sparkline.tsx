import type { ReactNode } from 'react';
import { cn } from './cn.ts';
import { TONE_TEXT, type Tone } from './tone.ts';

interface SparklineProps {
  label: string;
  /** Oldest first. A null leaves a gap. */
  values: readonly (number | null)[];
  tone?: Tone;
  className?: string;
}

type Point = [x: number, y: number];

export function Sparkline({ label, values, tone = 'accent', className }: SparklineProps): ReactNode {
  const runs = unbrokenRuns(values);
  // The closing "h0" makes a lone reading show as a dot.
  const line = runs.map((run) => `M${run.join('L')}h0`).join('');
  const area = runs.map((run) => `M${run[0]?.[0]},100L${run.join('L')}V100z`).join('');
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      className={cn('h-8 w-full overflow-visible', TONE_TEXT[tone], className)}
    >
      <path d={area} fill="currentColor" opacity="0.1" />
      <path
        d={line}
        fill="none"
        stroke="currentColor"
        strokeWidth="1.5"
        strokeLinecap="round"
        strokeLinejoin="round"
        vectorEffect="non-scaling-stroke"
      />
    </svg>
  );
}

function isReading(value: number | null): value is number {
  return Number.isFinite(value);
}

function unbrokenRuns(values: SparklineProps['values']): Point[][] {
  const readings = values.filter(isReading);
  const low = Math.min(...readings);
  const range = Math.max(...readings) - low;
  const runs: Point[][] = [[]];
  for (const [index, value] of values.entries()) {
    const x = values.length > 1 ? (index / (values.length - 1)) * 100 : 100;
    if (isReading(value)) runs.at(-1)?.push([x, range ? 85 - ((value - low) / range) * 75 : 50]);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}
