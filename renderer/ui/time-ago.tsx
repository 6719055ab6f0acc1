import type { ReactNode } from 'react';
import { formatRelativeTime, formatTime } from './format.ts';
import { useMinute } from './use-minute.ts';

/** "5 min ago", which stays true while it shows. */
export function TimeAgo({ time }: { time: string }): ReactNode {
  useMinute();
  return (
    <time dateTime={time} title={formatTime(time)}>
      {formatRelativeTime(time)}
    </time>
  );
}
