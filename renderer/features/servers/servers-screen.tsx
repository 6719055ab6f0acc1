import { Plus, Radar, SearchX, Server } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation, useParams } from 'wouter';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { useHub } from '../../hub/store.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatCount } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { Pane } from '../../ui/pane.tsx';
import { Screen } from '../../ui/screen.tsx';
import { SearchInput } from '../../ui/search-input.tsx';
import { CatalogueLink } from '../catalogue/catalogue-link.tsx';
import { openDeviceDialog } from '../devices/store.ts';
import { ImportButton } from '../import/import-button.tsx';
import { STATES, summaryOf } from './describe.ts';
import { DetailsDialog } from './details-dialog.tsx';
import { ServerCard } from './server-card.tsx';
import { openServerDialog } from './store.ts';

/** Fewer than this are all in view. */
const SEARCH_FROM = 7;

export function ServersScreen(): ReactNode {
  const servers = useHub((state) => state.servers);
  const { id } = useParams<{ id?: string }>();
  const [, navigate] = useLocation();
  const [search, setSearch] = useState('');
  const opened = servers.find((server) => server.id === id);
  const shown = servers.filter((server) => matches(server, search));
  const add = (
    <Button variant="primary" icon={Plus} onClick={() => openServerDialog({ type: 'add' })}>
      Add server
    </Button>
  );

  return (
    <Screen
      title="Servers"
      description={summarise(servers)}
      toolbar={
        (servers.length >= SEARCH_FROM || search) && (
          <SearchInput label="Search servers" value={search} onChange={setSearch} className="w-64" />
        )
      }
      actions={
        <>
          {servers.length > 0 && <CatalogueLink label="Catalogue" />}
          {servers.length > 0 && <ImportButton label="Import" />}
          {servers.length > 0 && add}
        </>
      }
    >
      <div className="mx-auto flex min-h-full max-w-6xl flex-col gap-2.5">
        {id && !opened && <Notice tone="warning">There is no server "{id}". It may have been removed.</Notice>}
        {shown.map((server) => (
          <Pane key={server.id} name={server.id} resetKey={server}>
            <ServerCard server={server} />
          </Pane>
        ))}
        {servers.length === 0 && (
          <EmptyState
            icon={Server}
            title="No servers yet"
            actions={
              <>
                {add}
                <CatalogueLink />
                <ImportButton />
                <Button icon={Radar} onClick={() => openDeviceDialog({ type: 'find' })}>
                  Find devices
                </Button>
              </>
            }
          >
            Paste a command line, a URL or the JSON from a README. Every client then gets that server's tools.
          </EmptyState>
        )}
        {servers.length > 0 && shown.length === 0 && (
          <EmptyState
            icon={SearchX}
            title="No server matches"
            actions={<Button onClick={() => setSearch('')}>Show all</Button>}
          >
            Search by name, command, URL or status.
          </EmptyState>
        )}
      </div>
      {opened && <DetailsDialog key={opened.id} server={opened} onClose={() => navigate('/servers')} />}
    </Screen>
  );
}

function matches({ id, source, state }: ServerView, search: string): boolean {
  return [id, summaryOf(source), STATES[state].label].join(' ').toLowerCase().includes(search.trim().toLowerCase());
}

function summarise(servers: ServerView[]): string {
  if (servers.length === 0) return 'Add a server once, and every client can use it.';
  const enabled = servers.filter((server) => server.enabled);
  const tools = enabled.reduce((sum, server) => sum + server.tools, 0);
  return `${enabled.length} of ${servers.length} switched on, offering ${formatCount(tools, 'tool')} to your clients.`;
}
