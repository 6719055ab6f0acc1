import type { Sample } from '../../../app/devices/live-states.ts';

const POINTS = 90;

/** One reading at even steps from the first sample to the last. It is null where the device gave none. */
export function evenSteps(samples: Sample[], key: string): (number | null)[] {
  const times = samples.map(({ at }) => Date.parse(at));
  const [first] = times;
  if (first === undefined) return [];
  const span = (times.at(-1) ?? first) - first;
  return Array.from({ length: POINTS }, (_, step) => {
    const time = first + (span * step) / (POINTS - 1);
    const index = times.findLastIndex((at) => at <= time);
    const [before, after] = [samples[index]?.values[key] ?? null, samples[index + 1]?.values[key] ?? null];
    if (before === null || after === null) return before;
    const [from = time, to = time] = times.slice(index);
    return before + ((after - before) * (time - from)) / (to - from);
  });
}
