import { useEffect, useState } from 'react';
import type { CallSummary } from '../../app/activity/call-record.ts';
import { api, type Inputs } from './api.ts';
import { onCalls } from './store.ts';
import { useHubEffect } from './use-query.ts';

const OWN_CALLERS: Record<Inputs['inspector']['request']['client'] | 'assistant', true> = {
  inspector: true,
  window: true,
  cli: true,
  assistant: true,
};

/** False for the names under which Patchbay logs its own calls. */
export function isClient(name: string): boolean {
  return !Object.hasOwn(OWN_CALLERS, name);
}

/** When each client last called, kept live. Undefined until the log has been read. */
export function useLastCallTimes(): Map<string, string> | undefined {
  const [times, setTimes] = useState<Map<string, string>>();
  const [isRead, setRead] = useState(false);

  useHubEffect(async (signal) => {
    try {
      const usage = await api.calls.usage.query('client', { signal });
      const calls = usage.map(({ name, lastAt }) => ({ client: name, at: lastAt }));
      setTimes((known) => withCalls(known, calls));
    } finally {
      setRead(true);
    }
  }, []);
  useEffect(() => onCalls((calls) => setTimes((known) => withCalls(known, calls))), []);

  return isRead ? (times ?? new Map()) : undefined;
}

/** The same map where nothing is new, so that a call's progress renders nothing. */
function withCalls(
  known: Map<string, string> | undefined,
  calls: Pick<CallSummary, 'client' | 'at'>[],
): Map<string, string> | undefined {
  const newer = calls.filter(({ client, at }) => isClient(client) && at > (known?.get(client) ?? ''));
  return newer.length > 0
    ? new Map([...(known ?? []), ...newer.map(({ client, at }) => [client, at] as const)])
    : known;
}
