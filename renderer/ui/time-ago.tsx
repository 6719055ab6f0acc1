import { type ReactNode, useEffect, useReducer } from 'react';
import { formatRelativeTime, formatTime } from './format.ts';

/** "5 min ago", which stays true while it shows. */
export function TimeAgo({ time }: { time: string }): ReactNode {
  const [, tick] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(tick, 20_000);
    return () => clearInterval(timer);
  }, []);
  return (
    <time dateTime={time} title={formatTime(time)}>
      {formatRelativeTime(time)}
    </time>
  );
}
