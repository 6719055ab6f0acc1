import { useEffect, useState } from 'react';

/** A number that grows each minute, for what ages on screen. */
export function useMinute(): number {
  const [minutes, setMinutes] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setMinutes((count) => count + 1), 60_000);
    return () => clearInterval(timer);
  }, []);
  return minutes;
}
