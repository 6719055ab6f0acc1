import { ListChecks, RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ServerView } from '../../../../app/api/views/server-view.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useHub } from '../../../hub/store.ts';
import { useQuery } from '../../../hub/use-query.ts';
import { Button } from '../../../ui/button.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { formatCount } from '../../../ui/format.ts';
import { useQueryParams, withQuery } from '../../../ui/query-params.ts';
import { ScrollBox } from '../../../ui/scroll-box.tsx';
import { NoTools } from '../../tools/no-tools.tsx';
import { Browser, type Item } from '../browser.tsx';
import { Report } from './report.tsx';

export function CheckTab(): ReactNode {
  const servers = useHub((state) => state.servers);
  const { id } = useQueryParams();
  const server = servers.find((each) => each.id === id);
  if (servers.length === 0) return <NoTools />;
  return (
    <Browser noun="servers" items={servers.map(toItem)} current={id}>
      {server ? (
        <ServerCheck key={id} server={server} />
      ) : (
        <EmptyState icon={ListChecks} title="Pick a server to check it">
          See what each client would reject or cut of its tools. The server is started, and no tool is called.
        </EmptyState>
      )}
    </Browser>
  );
}

function toItem({ id, enabled, tools }: ServerView): Item {
  return {
    id,
    name: id,
    detail: enabled ? formatCount(tools, 'tool') : 'Switched off',
    href: (filters) => withQuery('/inspector/check', { ...filters, id }),
  };
}

function ServerCheck({ server: { id, enabled } }: { server: ServerView }): ReactNode {
  const [round, setRound] = useState(0);
  const { data, problem } = useQuery(
    async (signal) => ({ round, report: await api.checks.server.query({ id }, { signal }) }),
    [round, enabled, useHub((state) => state.inventoryRevision)],
  );
  return (
    <ScrollBox label="Report" className="flex-1 px-6 py-4">
      <div className="flex max-w-4xl flex-col gap-4">
        <div className="flex items-center gap-4">
          <div className="min-w-0 flex-1">
            <h2 className="truncate font-mono font-semibold text-base">{id}</h2>
            <p className="text-muted">Its own definitions, before Patchbay repairs any.</p>
          </div>
          <Button
            size="sm"
            icon={RotateCw}
            pending={!problem && data?.round !== round}
            onClick={() => setRound(round + 1)}
          >
            Check again
          </Button>
        </div>
        {problem ? <ProblemNotice problem={problem} /> : data && <Report report={data.report} />}
      </div>
    </ScrollBox>
  );
}
