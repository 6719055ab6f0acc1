import { isClient, useLastCallTimes } from '../../hub/client-calls.ts';
import { useHub } from '../../hub/store.ts';
import { useClientsStore } from '../clients/store.ts';

export interface FirstRun {
  done: [hasServer: boolean, hasClient: boolean, hasCall: boolean];
  /** True until it is dismissed, or every step is done. */
  isOffered: boolean;
  lastCalls: Map<string, string>;
}

/** Each step is judged by what is so, wherever it was done. Undefined until that is known. */
export function useFirstRun(): FirstRun | undefined {
  const hasServer = useHub(({ servers }) => servers.length > 0);
  const isConnected = useHub(({ connectedClients }) => connectedClients.some(isClient));
  const isDismissed = useHub(({ firstRunDismissed }) => firstRunDismissed);
  const isInstalled = useClientsStore(({ clients }) => clients?.some(({ state }) => state === 'installed') ?? false);
  const lastCalls = useLastCallTimes();
  if (!lastCalls) return undefined;

  const hasCall = lastCalls.size > 0;
  const done: FirstRun['done'] = [hasServer, isInstalled || isConnected || hasCall, hasCall];
  return { done, isOffered: !isDismissed && done.includes(false), lastCalls };
}
