import { Cron } from 'croner';
import { messageOf, UserError } from '../errors.ts';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

const ISO_TIME = /^(\d{4})-?(\d\d)-?(\d\d)[T ](\d\d):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?(?:(Z)|([+-]\d\d):?(\d\d)?)?$/i;

/** Reads ISO 8601. A time with no offset is local. */
export function readTime(text: string): number {
  const [, year, month, day, hour, minute, second = '00', utc, hours, minutes = '00'] =
    ISO_TIME.exec(text.trim()) ?? [];
  const date = `${year}-${month}-${day}`;
  const time = Date.parse(
    `${date}T${hour}:${minute}:${second.replace(',', '.')}${utc ? 'Z' : hours ? `${hours}:${minutes}` : ''}`,
  );
  // Date takes the 30th of February for a day in March.
  if (year && !Number.isNaN(time) && new Date(`${date}T00:00Z`).toISOString().startsWith(`${date}T`)) return time;
  throw new UserError(
    'BAD_TIME',
    `"${text.slice(0, 60)}" is not a date and time.`,
    `Write it in ISO 8601, such as ${localIso(Date.now() + 24 * HOUR).slice(0, 10)}T07:30.`,
  );
}

/** ISO 8601 in the local time zone, with its offset. */
export function localIso(time: number | string): string {
  const instant = new Date(time).getTime();
  const offset = offsetAt(instant);
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return `${new Date(instant + offset).toISOString().slice(0, 19)}${offset < 0 ? '-' : '+'}${size}`;
}

export function timeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** What is wrong with a cron pattern, if anything. */
export function cronProblem(pattern: string): string | undefined {
  // Croner would take a text with a colon for a single date.
  if (pattern.includes(':') || !/^@\w+$|^\S+(?: \S+){4,5}$/.test(pattern)) return 'it needs five fields';
  try {
    return nextOccurrence(pattern, Date.now()) === undefined ? 'no such day ever comes' : undefined;
  } catch (error) {
    return messageOf(error).replace(/^Cron\w*: |\.$/g, '');
  }
}

/**
 * The first time after `from` that the local clock matches a cron pattern. A time that daylight saving skips comes
 * that much later, and one that it repeats comes once, unless the pattern is for every hour.
 */
export function nextOccurrence(pattern: string, from: number): number | undefined {
  // Croner counts on a clock that never changes, and its readings are turned into local time here.
  const cron = new Cron(pattern, { utcOffset: 0 });
  const after = (reading: number): number | undefined => cron.nextRun(new Date(reading))?.getTime();
  let reading = after(from + offsetAt(from));
  if (reading !== undefined && (pattern === '@hourly' || pattern.split(' ').at(-4) === '*')) {
    const time = reading - offsetAt(from);
    const shown = time + offsetAt(time);
    if (time - from <= HOUR && after(shown - 1000) === shown) return time;
  }
  for (; reading !== undefined; reading = after(reading)) {
    const time = Date.parse(new Date(reading).toISOString().slice(0, -1));
    if (time > from) return time;
  }
  return undefined;
}

function offsetAt(time: number): number {
  return -new Date(time).getTimezoneOffset() * MINUTE;
}
