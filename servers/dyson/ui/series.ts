import type { Sensor } from '../protocol/air-quality.ts';
import type { History } from '../stored/history.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

export interface Point {
  at: number;
  value: number | null;
}

/** A point for every interval, so that a line breaks where there were no readings. */
export function seriesOf({ from, to, intervalMinutes, points }: History, sensor: Sensor): Point[] {
  const step = intervalMinutes * MINUTE_MS;
  const values = new Map(points.map((point) => [Date.parse(point.at), point[sensor]]));
  const series: Point[] = [];
  for (let at = Math.floor(Date.parse(from) / step) * step; at <= Date.parse(to); at += step)
    series.push({ at, value: values.get(at) ?? null });
  return series;
}

/** Round local times to label, about four of them. */
export function ticksOf(from: number, to: number): { ticks: number[]; areDays: boolean } {
  const hours = (to - from) / HOUR_MS;
  const areDays = hours > 48;
  const tick = new Date(from);
  tick.setHours(0, 0, 0, 0);
  const ticks: number[] = [];
  while (tick.getTime() <= to) {
    if (tick.getTime() >= from) ticks.push(tick.getTime());
    if (areDays) tick.setDate(tick.getDate() + Math.round(hours / 24 / 4));
    else if (hours > 2) tick.setHours(tick.getHours() + 6);
    else tick.setTime(tick.getTime() + 15 * MINUTE_MS);
  }
  return { ticks, areDays };
}
