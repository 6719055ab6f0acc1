/** From Monday. Cron counts from Sunday, as 0 or 7. */
export const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

const NAMED_WEEKS = new Map([
  [DAYS.join(), 'Every day'],
  [DAYS.slice(0, 5).join(), 'Weekdays'],
  [DAYS.slice(5).join(), 'Weekends'],
]);

/** One time of day on some days of the week, which is all that most cron patterns say. */
export interface Weekly {
  /** Such as 07:30. */
  time: string;
  days: string[];
}

export function cronOf({ time, days }: Weekly): string {
  const [hour, minute] = time.split(':').map(Number);
  return `${minute} ${hour} * * ${days.length === DAYS.length ? '*' : days.join().toUpperCase()}`;
}

/** Undefined for a pattern that says more. */
export function weeklyOf(cron: string): Weekly | undefined {
  const [, minute, hour, week] = /^(\d\d?) (\d\d?) \* \* (\S+)$/.exec(cron) ?? [];
  // Where a range ends in SUN, that can be the week's first day or its last.
  if (!minute || !hour || !week || /-sun/i.test(week)) return undefined;
  const ranges = (week === '*' ? '1-7' : week).split(',').map((part) => part.split('-').map(numberOfDay));
  if (ranges.some(([first = -1, last = first]) => first < 0 || last < first)) return undefined;
  const isIn = (day: number): boolean => ranges.some(([first = 0, last = first]) => first <= day && day <= last);
  return {
    time: `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}`,
    days: DAYS.filter((day, index) => isIn(index + 1) || (day === 'Sun' && isIn(0))),
  };
}

export function describeWeekly({ time, days }: Weekly): string {
  return `${NAMED_WEEKS.get(days.join()) ?? days.join(', ')} at ${time}`;
}

function numberOfDay(written: string): number {
  if (/^[0-7]$/.test(written)) return Number(written);
  const index = DAYS.findIndex((day) => day.toLowerCase() === written.toLowerCase());
  return index < 0 ? index : (index + 1) % 7;
}
