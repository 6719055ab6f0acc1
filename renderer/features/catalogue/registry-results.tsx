import { Globe, Plus, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RegistryEntryView } from '../../../app/api/routers/catalogue.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatCount } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { openOffer } from './store.ts';
import type { RegistrySearch } from './use-registry.ts';

export function RegistryResults({ found, pending, problem, search }: RegistrySearch): ReactNode {
  if (!found) {
    return problem ? (
      <ProblemNotice problem={problem} />
    ) : (
      <EmptyState icon={Globe} title={pending ? 'Searching…' : 'Search the official MCP Registry'}>
        Patchbay contacts it only when you press Search. Anyone can publish there, so add only what you trust.
      </EmptyState>
    );
  }
  const { text, entries, offline, isCached, fetchedAt, unreadable, nextCursor } = found;
  return (
    <div className="flex flex-1 flex-col gap-2.5">
      {isCached && (
        <Notice
          tone={offline ? 'warning' : 'neutral'}
          action={
            <Button size="sm" pending={pending} onClick={() => search(text, { refresh: true })}>
              Ask again
            </Button>
          }
        >
          {offline} These results were saved <TimeAgo time={fetchedAt} />.
        </Notice>
      )}
      {entries.map((entry) => (
        <EntryRow key={entry.name} {...entry} />
      ))}
      {entries.length === 0 && (
        <EmptyState icon={SearchX} title="No server has that in its name">
          The registry searches names only. Try one word, or part of one.
        </EmptyState>
      )}
      {unreadable > 0 && (
        <p className="text-center text-muted">{formatCount(unreadable, 'record')} could not be read.</p>
      )}
      <ProblemNotice problem={problem} />
      {nextCursor && (
        <Button className="self-center" pending={pending} onClick={() => search(text, { cursor: nextCursor })}>
          Show more
        </Button>
      )}
    </div>
  );
}

function EntryRow({ name, version, title, description, deprecated, ways }: RegistryEntryView): ReactNode {
  const problems = new Set(ways.flatMap(({ label, problem }) => (problem ? `${label}: ${problem}` : [])));
  if (ways.length === 0) problems.add('It names no package and no address, so it cannot be added.');
  return (
    <Card role="group" aria-label={name} className="flex items-center gap-4 py-3">
      <div className="wrap-anywhere min-w-0 flex-1">
        <div className="flex flex-wrap items-baseline gap-x-2">
          <h2 className="font-semibold">{title}</h2>
          <span className="font-mono text-muted text-xs">
            {name} {version}
          </span>
          {deprecated && <Badge tone="warning">Deprecated</Badge>}
        </div>
        <p className="text-muted">{description}</p>
        {[...problems].map((problem) => (
          <p key={problem} className="mt-1 text-warning text-xs">
            {problem}
          </p>
        ))}
      </div>
      <div className="flex max-w-1/2 flex-wrap justify-end gap-2">
        {ways
          .filter(({ problem }) => !problem)
          .map(({ way, label }) => (
            <Button
              key={way}
              size="sm"
              icon={Plus}
              aria-label={`Add ${title}: ${label}`}
              onClick={() => openOffer(title, { from: 'registry', name, version, way })}
            >
              {label}
            </Button>
          ))}
      </div>
    </Card>
  );
}
