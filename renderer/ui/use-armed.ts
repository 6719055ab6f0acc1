import { useEffect, useState } from 'react';

const ARMING_MS = 700;

/** False for a moment after `subject` appears or changes, so that a click meant for something else does nothing. */
export function useArmed(subject: string): boolean {
  const [armedFor, setArmedFor] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setArmedFor(subject), ARMING_MS);
    return () => {
      clearTimeout(timer);
      setArmedFor(undefined);
    };
  }, [subject]);
  return armedFor === subject;
}
