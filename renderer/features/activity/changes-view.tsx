import { History, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Actor } from '../../../app/activity/changes/actor.ts';
import type { Change } from '../../../app/activity/changes/change-table.ts';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { SearchFilter, SelectFilter } from '../../ui/filters.tsx';
import { formatTime } from '../../ui/format.ts';
import { useQueryParams } from '../../ui/query-params.ts';
import { Screen } from '../../ui/screen.tsx';
import { ViewSwitch } from './view-switch.tsx';

const PAGE = 200;
const MOST = 10_000;
const ACTORS: Record<Actor, string> = {
  window: 'Window',
  tray: 'Tray',
  CLI: 'Command line',
  browser: 'Browser',
  hub: 'Patchbay itself',
  hand: 'Edited by hand',
};
const CHOICES = Object.entries(ACTORS).map(([value, label]) => ({ value, label }));

export function ChangesView(): ReactNode {
  const { search, by: asked = '' } = useQueryParams();
  const by = Object.hasOwn(ACTORS, asked) ? (asked as Actor) : undefined;
  const [limit, setLimit] = useState(PAGE);
  const revision = useHub((state) => state.revision);
  const { data: changes, problem } = useQuery(
    (signal) => api.monitoring.changes.query({ by, search, limit }, { signal }),
    [by, search, limit, revision],
  );
  const toolbar = (
    <>
      <SearchFilter label="Search changes" />
      <SelectFilter name="by" label="Made by" all="By anyone" choices={CHOICES} />
    </>
  );
  return (
    <Screen
      fill
      title="Activity"
      description="Every change of settings, and who made it."
      actions={<ViewSwitch view="changes" />}
      toolbar={toolbar}
    >
      <QueryProblem problem={problem} />
      {changes?.length === 0 && (
        <EmptyState
          icon={by || search ? SearchX : History}
          title={by || search ? 'No change matches' : 'No changes yet'}
        >
          Changes to servers, rules, secrets and clients appear here as they are made.
        </EmptyState>
      )}
      {changes && changes.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it holds no control, and the keyboard must be able to scroll it
        <section aria-label="Changes" tabIndex={0} className="min-h-0 flex-1 overflow-y-auto -outline-offset-2">
          <ChangeRows changes={changes} />
          {changes.length === limit && limit < MOST && (
            <Button className="mx-6 my-3" onClick={() => setLimit(Math.min(limit * 2, MOST))}>
              Show older changes
            </Button>
          )}
        </section>
      )}
    </Screen>
  );
}

function ChangeRows({ changes }: { changes: Change[] }): ReactNode {
  return (
    <table className="w-full text-left">
      <thead className="sticky top-0 bg-canvas text-muted text-xs shadow-[inset_0_-1px_var(--color-line)]">
        <tr className="h-8 *:font-medium">
          <th className="pr-6 pl-6">Time</th>
          <th className="w-full">Change</th>
          <th className="px-6">By</th>
        </tr>
      </thead>
      <tbody>
        {changes.map(({ id, at, by, text }) => (
          <tr key={id} className="border-line/60 border-b align-top *:py-2">
            <td className="whitespace-nowrap pr-6 pl-6 text-muted tabular-nums">{formatTime(at)}</td>
            <td className="wrap-anywhere">{text}</td>
            <td className="whitespace-nowrap px-6 text-muted">{ACTORS[by]}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
