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
  const tabs = new BroadcastChannel('patchbay-tabs');
  for (;;) {
    // A browser gives all tabs six connections to one port between them, so a hidden tab makes way for a newer one.
    const madeWay = new AbortController();
    tabs.onmessage = () => document.hidden && madeWay.abort();
    if (!document.hidden) tabs.postMessage('following');

    const link = await followOnce(madeWay.signal).catch((error: Error) =>
      error.cause instanceof SignedOut ? 'signed-out' : 'lost',
    );
    if (madeWay.signal.aborted) {
      if (document.hidden) await nextOf('visibilitychange');
      continue;
    }
    useHubStore.setState({ link });
    if (link === 'lost') await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    // A new link may be opened in this tab or in another.
    else await nextOf('hashchange', 'storage');
  }
}

async function followOnce(signal: AbortSignal): Promise<'lost' | 'signed-out'> {
  if (!(await signIn())) return 'signed-out';
  const { connection } = useHubStore.getState();
  if (connection > 0 && (await isOutdated())) location.reload();
  for await (const event of await api.hub.events.query(undefined, { signal })) {
    if (event.type === 'state') useHubStore.setState({ link: 'live', connection: connection + 1, state: event.state });
    else for (const listener of callListeners) listener(event.calls);
  }
  return 'lost';
}

/** A hub that was updated while this page was open no longer has the page's scripts. */
async function isOutdated(): Promise<boolean> {
  const response = await fetch('/app/');
  const script = document.querySelector('script[src]')?.getAttribute('src') ?? '';
  return response.ok && !(await response.text()).includes(script);
}

function nextOf(...events: string[]): Promise<unknown> {
  return new Promise((resolve) => {
    for (const event of events) addEventListener(event, resolve, { once: true });
  });
}
