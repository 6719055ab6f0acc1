import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { Button } from '../../ui/button.tsx';
import { ClientRow } from './client-row.tsx';
import { type Client, reloadClients, useClientsStore } from './store.ts';

/** Shown when no client is found at all, so that the list is not empty. */
const EXAMPLES = 2;

interface RowsProps {
  lastCalls?: Map<string, string>;
  /** How many rows show before the list is unfolded. */
  most?: number;
}

/** The user's own configs. */
export function ClientRows(props: RowsProps): ReactNode {
  const { clients, problem } = useClientsStore();
  if (!clients) return <ProblemNotice problem={problem} />;
  return <ClientList {...props} clients={clients} reload={reloadClients} />;
}

/** Clients that are on this computer come first, and the rest are folded away. */
export function ClientList({
  clients,
  lastCalls,
  most = clients.length,
  reload,
}: RowsProps & { clients: Client[]; reload(): Promise<void> }): ReactNode {
  // Fixed at first sight, so that no row moves from under the pointer when its state changes.
  const [first] = useState(() => clients.toSorted((a, b) => rank(a) - rank(b)));
  const [isUnfolded, setUnfolded] = useState(false);
  const leading = Math.min(most, first.filter(isPresent).length || EXAMPLES);
  const ordered = first.flatMap(({ id }) => clients.find((client) => client.id === id) ?? []);
  const shown = ordered.filter(
    (client, index) => index < leading || client.state !== 'not-installed' || (isPresent(client) && index < most),
  );
  const folded = ordered.filter((client) => !shown.includes(client));
  const hasInstalled = clients.some(({ state }) => state === 'installed');

  return (
    <div className="divide-y">
      {(isUnfolded ? ordered : shown).map((client) => (
        <ClientRow
          key={client.id}
          client={client}
          lastCallAt={lastCalls?.get(client.id) ?? client.lastCallAt ?? undefined}
          isSuggested={!hasInstalled && client === ordered.find(isPresent)}
          reload={reload}
        />
      ))}
      {folded.length > 0 && (
        <div className="flex items-center gap-1 py-1.5">
          <Button
            variant="ghost"
            icon={isUnfolded ? ChevronUp : ChevronDown}
            aria-expanded={isUnfolded}
            onClick={() => setUnfolded(!isUnfolded)}
            className="-ml-0.5"
          >
            {isUnfolded ? 'Show fewer' : `${folded.length} more`}
          </Button>
          {!isUnfolded && (
            <p className="min-w-0 truncate text-muted text-xs">{folded.map(({ name }) => name).join(', ')}</p>
          )}
        </div>
      )}
    </div>
  );
}

function isPresent({ presence, state }: Client): boolean {
  return presence !== 'not-found' || state !== 'not-installed';
}

function rank({ presence, state }: Client): number {
  return state === 'not-installed' ? ['found', 'settings-only', 'not-found'].indexOf(presence) : -1;
}
