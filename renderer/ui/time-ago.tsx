import { type ReactNode, useEffect, useState } from 'react';
import { formatRelativeTime, formatTime } from './format.ts';

/** The time, fresh enough for what is told in minutes. */
export function useNow(): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 20_000);
    return () => clearInterval(timer);
  }, []);
  return now;
}

/** "5 min ago", which stays true while it shows. */
export function TimeAgo({ time }: { time: string }): ReactNode {
  useNow();
  return (
    <time dateTime={time} title={formatTime(time)}>
      {formatRelativeTime(time)}
    </time>
  );
}
