const parts = { weekday: 'short', month: 'short', day: 'numeric' } as const;

/** "today at 14:30", "tomorrow at 07:00", "Mon, Dec 28 at 07:00" */
export function formatMoment(time: string): string {
  const [then, today, tomorrow] = [new Date(time), new Date(), new Date()];
  tomorrow.setDate(today.getDate() + 1);
  const near = [today, tomorrow].findIndex((day) => day.toDateString() === then.toDateString());
  const year = then.getFullYear() === today.getFullYear() ? undefined : 'numeric';
  const day = ['today', 'tomorrow'][near] ?? then.toLocaleDateString('en-US', { ...parts, year });
  return `${day} at ${then.toLocaleTimeString('en-US', { timeStyle: 'short', hourCycle: 'h23' })}`;
}
