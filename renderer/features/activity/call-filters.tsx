import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { SearchFilter, SelectFilter } from '../../ui/filters.tsx';
import { shorten } from '../../ui/format.ts';
import { changeQuery, useQueryParams } from '../../ui/query-params.ts';
import { PERIODS } from './call-filter.ts';
import { OUTCOMES } from './outcome.tsx';

const OUTCOME_CHOICES = Object.entries(OUTCOMES).map(([value, { label }]) => ({ value, label }));

export function CallFilters(): ReactNode {
  const { tool } = useQueryParams();
  const clients = useLoggedNames('client');
  const servers = useLoggedNames('server');
  return (
    <>
      <SearchFilter label="Search calls" />
      <SelectFilter name="client" label="Client" all="All clients" choices={clients} />
      <SelectFilter name="server" label="Server" all="All servers" choices={servers} />
      <SelectFilter name="outcome" label="Outcome" all="Any outcome" choices={OUTCOME_CHOICES} />
      <SelectFilter name="period" label="Period" all="Any time" choices={PERIODS} />
      {tool && (
        <Button
          aria-label={`Show all tools, not only ${shorten(tool, 50)}`}
          onClick={() => changeQuery({ tool: undefined })}
          className="border-accent bg-accent-soft font-mono font-normal text-xs"
        >
          {shorten(tool, 50)}
          <X className="size-3.5 text-muted" />
        </Button>
      )}
    </>
  );
}

/** Every client or server in the log, also those that have since been removed. */
function useLoggedNames(column: 'client' | 'server'): string[] {
  const [names, setNames] = useState<string[]>([]);
  useHubEffect(
    async (signal) => {
      const changes = changedCalls(signal, 500);
      const known = new Set((await api.calls.usage.query(column, { signal })).map(({ name }) => name));
      setNames([...known].sort());
      for await (const calls of changes) {
        const { size } = known;
        for (const name of calls.flatMap((call) => call[column] ?? [])) known.add(name);
        if (known.size > size) setNames([...known].sort());
      }
    },
    [column],
  );
  return names;
}
