import { useEffect, useState } from 'react';
import type { PageProps } from '../../kit/panel.ts';

const REFRESH_MS = 30_000;

/** A resource's JSON, read again from time to time. The last answer stays meanwhile, so that nothing flickers. */
export function useResource<Value>(read: PageProps['read'], uri: string): [Value | undefined, refresh: () => void] {
  const [value, setValue] = useState<Value>();
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isCurrent = true;
    void read(uri).then((answer) => isCurrent && answer && setValue(answer as Value));
    const timer = setTimeout(() => setRound(round + 1), REFRESH_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [read, uri, round]);
  return [value, () => setRound((latest) => latest + 1)];
}
