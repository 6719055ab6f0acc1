import { Cloud, Database, FolderOpen, GitBranch, Globe, type LucideIcon, Package, Radio, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Entry } from '../../../app/catalogue/entries.ts';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useQuery } from '../../hub/use-query.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { matcher } from '../../ui/search.ts';
import { Section } from '../../ui/section.tsx';
import { openDeviceDialog } from '../devices/store.ts';
import { openOffer } from './store.ts';

const TOPICS: Record<Entry['topic'], { title: string; icon: LucideIcon }> = {
  bundled: { title: 'Built in', icon: Package },
  local: { title: 'On this computer', icon: FolderOpen },
  databases: { title: 'Databases', icon: Database },
  web: { title: 'The web', icon: Globe },
  code: { title: 'Code', icon: GitBranch },
  services: { title: 'Mail, chat, cloud and home', icon: Cloud },
};

/** A longer name than this would not fit beside a title. */
const LONGEST_PROGRAM = 14;

export function Included({ search, onAskRegistry }: { search: string; onAskRegistry(): void }): ReactNode {
  const { data, problem } = useQuery((signal) => api.catalogue.list.query({}, { signal }), []);
  if (!data) return <QueryProblem problem={problem} />;
  const matches = matcher(search);
  const found = data.filter(({ name, title, description, keywords }) => matches(name, title, description, keywords));

  if (found.length === 0) {
    return (
      <EmptyState
        icon={SearchX}
        title="Nothing here matches"
        actions={
          <Button variant="primary" onClick={onAskRegistry}>
            Search the MCP Registry
          </Button>
        }
      >
        The public registry lists many more servers.
      </EmptyState>
    );
  }
  return [...Map.groupBy(found, ({ topic }) => topic)].map(([topic, entries]) => (
    <Section key={topic} title={TOPICS[topic].title}>
      <div className="grid @4xl:grid-cols-3 @xl:grid-cols-2 grid-cols-1 gap-3">
        {entries.map((entry) => (
          <EntryCard key={entry.name} {...entry} />
        ))}
      </div>
    </Section>
  ));
}

function EntryCard({ name, kind, topic, title, description, lack }: Entry): ReactNode {
  const open = (): unknown =>
    kind === 'family' ? openDeviceDialog({ type: 'find' }) : openOffer(title, { from: 'catalogue', name });
  return (
    <Card className="relative flex gap-3 p-3.5 hover:border-control">
      <IconTile icon={kind === 'family' ? Radio : TOPICS[topic].icon} tone={lack ? 'neutral' : 'accent'} />
      <div className="flex min-w-0 flex-1 flex-col gap-0.5">
        <div className="flex flex-wrap items-center justify-between gap-x-2">
          <h3 className="font-semibold">
            {/* It reaches over the whole card. */}
            <button type="button" onClick={open} className="rounded-xs text-left after:absolute after:inset-0">
              {title}
            </button>
          </h3>
          {lack && (
            <Badge tone="warning">Needs {lack.program.length > LONGEST_PROGRAM ? 'a program' : lack.program}</Badge>
          )}
          {kind === 'hosted' && <Badge>Hosted</Badge>}
          {kind === 'family' && <Badge>Device</Badge>}
        </div>
        <p className="text-pretty text-muted">{description}</p>
      </div>
    </Card>
  );
}
