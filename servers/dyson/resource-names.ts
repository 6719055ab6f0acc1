export const KEPT_HOURS = 30 * 24;

/** The periods that have a resource and a chart, each with the points that make it smooth. */
export const PERIODS = {
  hour: { title: 'hour', hours: 1, points: 60 },
  day: { title: '24 hours', hours: 24, points: 144 },
  week: { title: '7 days', hours: 7 * 24, points: 168 },
  month: { title: '30 days', hours: KEPT_HOURS, points: 180 },
};

export type Period = keyof typeof PERIODS;

export const PRESETS_URI = 'device://presets';

export function historyUri(deviceId: string, period: Period): string {
  return `device://history/${encodeURIComponent(deviceId)}/${period}`;
}
