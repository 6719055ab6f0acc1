import { Braces, Cable, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../hub/api.ts';
import { isClient, useLastCallTimes } from '../../hub/client-calls.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { CopyButton } from '../../ui/copy-button.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Screen } from '../../ui/screen.tsx';
import { Section } from '../../ui/section.tsx';
import { ImportButton } from '../import/import-button.tsx';
import { ClientActivity } from './client-activity.tsx';
import { ClientRows } from './client-rows.tsx';
import { EntryDialog } from './entry-dialog.tsx';
import { Projects } from './projects.tsx';
import { useClientsStore } from './store.ts';
import { TokenDialog } from './token-dialog.tsx';
import { TokenRow } from './token-row.tsx';

export function ClientsScreen(): ReactNode {
  const { url: origin, revision, connectedClients } = useHub((state) => state);
  const { clients } = useClientsStore();
  const lastCalls = useLastCallTimes();
  const { data: tokens, problem } = useQuery((signal) => api.tokens.list.query(undefined, { signal }), [revision]);
  const [dialog, setDialog] = useState<'entry' | 'token'>();
  const url = `${origin}/mcp`;

  const listed = clients && tokens && [...clients.map(({ id }) => id), ...tokens.map(({ client }) => client)];
  const seen = new Set([...connectedClients, ...(lastCalls?.keys() ?? [])]);
  const others = listed ? [...seen].filter((name) => isClient(name) && !listed.includes(name)).sort() : [];

  return (
    <Screen
      title="Clients"
      description="The AI apps that call your tools. Each needs just one entry for Patchbay."
      actions={<ImportButton />}
    >
      <div className="mx-auto flex max-w-3xl flex-col gap-7">
        <Section title="Apps" description="Install changes one entry in the app's config, after making a backup.">
          <Card className="py-0">
            <ClientRows lastCalls={lastCalls} />
          </Card>
        </Section>

        <Projects />

        <Section
          title="Any other client"
          description="Paste the entry into its config. It shows here once it has connected."
          actions={
            <Button icon={Braces} onClick={() => setDialog('entry')}>
              Show the entry
            </Button>
          }
        >
          {others.length > 0 && (
            <Card className="py-0">
              <ul className="divide-y">
                {others.map((name) => (
                  <li key={name} className="flex items-center gap-3 py-3">
                    <IconTile icon={Cable} />
                    <div className="min-w-0">
                      <h3 className="truncate font-semibold">{name}</h3>
                      <ClientActivity id={name} lastCallAt={lastCalls?.get(name)} />
                    </div>
                  </li>
                ))}
              </ul>
            </Card>
          )}
        </Section>

        <Section
          title="HTTP tokens"
          description="For scripts and services on this computer. Give each its own token."
          actions={
            <Button icon={Plus} onClick={() => setDialog('token')}>
              New token
            </Button>
          }
        >
          <ProblemNotice problem={problem} />
          <Card className="py-0">
            <div className="flex items-center gap-3 py-2">
              <span className="w-9 text-muted">URL</span>
              <code className="min-w-0 flex-1 truncate text-xs">{url}</code>
              <CopyButton text={url} label="Copy the URL" />
            </div>
            <ul className="divide-y border-t empty:hidden">
              {tokens?.map((token) => (
                <TokenRow key={token.id} token={token} lastCallAt={lastCalls?.get(token.client)} />
              ))}
            </ul>
          </Card>
        </Section>
      </div>
      {dialog === 'entry' && <EntryDialog onClose={() => setDialog(undefined)} />}
      {dialog === 'token' && <TokenDialog url={url} onClose={() => setDialog(undefined)} />}
    </Screen>
  );
}
