// The window's words are English, so its numbers and dates are too.
const LOCALE = 'en-US';
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MISSING = '–';

const plain = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 1 });
const compact = new Intl.NumberFormat(LOCALE, { notation: 'compact', maximumFractionDigits: 1 });
const date = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium' });
const day = new Intl.DateTimeFormat(LOCALE, { month: 'short', day: 'numeric' });
const clock = new Intl.DateTimeFormat(LOCALE, { timeStyle: 'medium', hourCycle: 'h23' });

type Time = Date | number | string;

/** "12,345.6" */
export function formatNumber(value: number): string {
  return Number.isFinite(value) ? plain.format(value) : MISSING;
}

/** "12.3K" */
export function formatCompact(value: number): string {
  return Number.isFinite(value) ? compact.format(value) : MISSING;
}

/** "1 tool", "1,200 tools" */
export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** "84 ms", "1.2 s", "3 min 5 s", "2 h 10 min" */
export function formatDuration(milliseconds: number): string {
  if (!Number.isFinite(milliseconds) || milliseconds < 0) return MISSING;
  if (milliseconds < 1) return '<1 ms';
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < MINUTE - 50) return `${formatNumber(milliseconds / 1000)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 3600 ? inTwoUnits(seconds, 'min', 's') : inTwoUnits(Math.round(seconds / 60), 'h', 'min');
}

function inTwoUnits(amount: number, large: string, small: string): string {
  const whole = `${formatNumber(Math.floor(amount / 60))} ${large}`;
  return amount % 60 ? `${whole} ${amount % 60} ${small}` : whole;
}

/** "512 B", "1.5 KB", in steps of 1,024 like the limits. */
export function formatBytes(bytes: number): string {
  if (!Number.isFinite(bytes) || bytes < 0) return MISSING;
  let amount = bytes;
  for (const unit of ['B', 'KB', 'MB']) {
    if (amount < 1023.95) return `${formatNumber(amount)} ${unit}`;
    amount /= 1024;
  }
  return `${formatNumber(amount)} GB`;
}

/** "just now", "5 min ago", "in 2 h", and the date once it is a week away. */
export function formatRelativeTime(time: Time, now = Date.now()): string {
  const then = new Date(time).getTime();
  if (Number.isNaN(then)) return MISSING;
  const distance = Math.abs(now - then);
  if (distance < MINUTE) return 'just now';
  if (distance >= 7 * DAY) return date.format(then);
  return then < now ? `${roughly(distance)} ago` : `in ${roughly(distance)}`;
}

function roughly(milliseconds: number): string {
  if (milliseconds < HOUR) return `${Math.floor(milliseconds / MINUTE)} min`;
  if (milliseconds < DAY) return `${Math.floor(milliseconds / HOUR)} h`;
  return formatCount(Math.floor(milliseconds / DAY), 'day');
}

/** "14:03:27" for today, and with the date in front for any other day. */
export function formatTime(time: Time, now = Date.now()): string {
  const then = new Date(time);
  if (Number.isNaN(then.getTime())) return MISSING;
  const today = then.toDateString() === new Date(now).toDateString();
  return today ? clock.format(then) : `${date.format(then)}, ${clock.format(then)}`;
}

/** For a narrow column: "14:03:27" for today, and "Dec 20 14:03" for any other day. */
export function formatShortTime(time: Time, now = Date.now()): string {
  const full = formatTime(time, now);
  return full.includes(',') ? `${day.format(new Date(time))} ${full.slice(-8, -3)}` : full;
}

export function formatError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** At most `length` code units from the start, never ending in half a character. */
export function startOf(text: string, length: number): string {
  const splitsPair = (text.codePointAt(length - 1) ?? 0) > 0xffff;
  return text.slice(0, splitsPair ? length - 1 : length);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${startOf(text, length - 1)}…` : text;
}
