import { toast } from 'sonner';
import { create } from 'zustand';
import { api, problemOf } from '../../hub/api.ts';
import { useHubStore } from '../../hub/store.ts';
import { shorten } from '../../ui/format.ts';

export interface Subscription {
  updates: number;
  lastAt?: number;
}

/** By URI. They last until they are ended or the page closes, so that a tool can be run to cause an update. */
export const useSubscriptions = create<ReadonlyMap<string, Subscription>>(() => new Map());

let stream: AbortController | undefined;
let lastChange = Promise.resolve();

export function setSubscribed(uri: string, subscribed: boolean): Promise<void> {
  return inTurn(subscribed ? 'Could not subscribe' : 'Could not unsubscribe', (uris) =>
    subscribed ? [...uris, uri] : uris.filter((other) => other !== uri),
  );
}

useHubStore.subscribe((now, before) => {
  if (now.connection !== before.connection) void inTurn('A subscription has ended', (uris) => uris);
});

function inTurn(failure: string, change: (uris: string[]) => string[]): Promise<void> {
  lastChange = lastChange.then(async () => {
    const before = [...useSubscriptions.getState().keys()];
    const uris = [...new Set(change(before))];
    try {
      await watch(uris);
    } catch (error) {
      toast.error(failure, { description: shorten(problemOf(error).reason, 300) });
      // Unless it was the new one that failed, one of the others no longer can be had.
      if (uris.length <= before.length) await watch([]);
    }
  });
  return lastChange;
}

/** All share one connection. The old one closes only once the new one stands, so that servers see no gap. */
async function watch(uris: string[]): Promise<void> {
  const controller = new AbortController();
  if (uris.length > 0) {
    const { signal } = controller;
    const events = (await api.inspector.watch.query({ client: 'inspector', uri: uris }, { signal }))[
      Symbol.asyncIterator
    ]();
    await events.next();
    // A lost hub is shown by the frame, and the next connection subscribes again.
    countUpdates(events).catch(() => {});
  }
  stream?.abort();
  stream = controller;
  useSubscriptions.setState((old) => new Map(uris.map((uri) => [uri, old.get(uri) ?? { updates: 0 }])), true);
}

async function countUpdates(events: AsyncIterator<{ type: string; uri: string }>): Promise<void> {
  for await (const { type, uri } of { [Symbol.asyncIterator]: () => events }) {
    if (type !== 'updated') continue;
    useSubscriptions.setState((old) => {
      // A server may name a part of what was subscribed to.
      const isHit = (key: string): boolean => (old.has(uri) ? key === uri : uri.startsWith(key));
      const lastAt = Date.now();
      return new Map([...old].map(([key, each]) => [key, isHit(key) ? { updates: each.updates + 1, lastAt } : each]));
    }, true);
  }
}
