import { create } from 'zustand';
import type { CallSummary } from '../../app/activity/call-record.ts';
import type { HubState } from '../../app/api/state-feed.ts';
import { api, SignedOut, signIn } from './api.ts';

const RETRY_MS = 1000;

interface HubStore {
  link: 'connecting' | 'live' | 'lost' | 'signed-out';
  /** Grows with each new connection. Whatever a screen has fetched or subscribed to is stale then. */
  connection: number;
  /** The last that was heard. Screens are shown only once there is one. */
  state: HubState | undefined;
}

export const useHubStore = create<HubStore>(() => ({ link: 'connecting', connection: 0, state: undefined }));

export function useHub<T>(select: (state: HubState) => T): T {
  return useHubStore(({ state }) => select(state as HubState));
}

const callListeners = new Set<(calls: CallSummary[]) => void>();

/** Hears of each call that begins, progresses or ends, until the returned function is called. */
export function onCalls(listener: (calls: CallSummary[]) => void): () => void {
  callListeners.add(listener);
  return () => callListeners.delete(listener);
}

/** Follows the hub for as long as the page lives, and reconnects by itself. */
export async function followHub(): Promise<void> {
  for (;;) {
    const link = await followOnce().catch((error: Error) => (error.cause instanceof SignedOut ? 'signed-out' : 'lost'));
    useHubStore.setState({ link });
    await new Promise((resolve) => {
      if (link === 'lost') setTimeout(resolve, RETRY_MS);
      // A new link may be opened in this tab or in another.
      else for (const event of ['hashchange', 'storage']) addEventListener(event, resolve, { once: true });
    });
  }
}

async function followOnce(): Promise<'lost' | 'signed-out'> {
  if (!(await signIn())) return 'signed-out';
  const connection = useHubStore.getState().connection + 1;
  for await (const event of await api.hub.events.query()) {
    if (event.type === 'state') useHubStore.setState({ link: 'live', connection, state: event.state });
    else for (const listener of callListeners) listener(event.calls);
  }
  return 'lost';
}
