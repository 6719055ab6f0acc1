import { Activity, ChartColumn, SearchX } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { Link, useLocation, useRoute } from 'wouter';
import type { CallFilter } from '../../../app/activity/call-record.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { Button, buttonClass } from '../../ui/button.tsx';
import { REPORTS_PATH } from '../../ui/content/report-path.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatCount, formatNumber } from '../../ui/format.ts';
import { Pane } from '../../ui/pane.tsx';
import { changeQuery, useQueryParams, withQuery } from '../../ui/query-params.ts';
import { Screen } from '../../ui/screen.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { CallDetail } from './call-detail.tsx';
import { useCallFilter } from './call-filter.ts';
import { CallFilters } from './call-filters.tsx';
import { CallTable } from './call-table.tsx';
import { ChangesView } from './changes-view.tsx';
import { ExportMenu } from './export-menu.tsx';
import { PickedCalls } from './picked-calls.tsx';
import { ReportsView } from './reports-view.tsx';
import { useCallIds } from './use-call-ids.ts';
import { CHANGES_PATH, ViewSwitch } from './view-switch.tsx';

const Charts = lazy(async () => ({ default: (await import('./charts.tsx')).Charts }));

const RUNNING: CallFilter = { outcome: 'running' };
const CHARTS_ITEM = 'patchbay-charts';

export function ActivityScreen(): ReactNode {
  const [showsChanges] = useRoute(CHANGES_PATH);
  const [showsReports] = useRoute(REPORTS_PATH);
  if (showsReports) return <ReportsView />;
  return showsChanges ? <ChangesView /> : <CallsView />;
}

function CallsView(): ReactNode {
  const [, params] = useRoute('/activity/:id');
  const [, navigate] = useLocation();
  const query = useQueryParams();
  const current = /^\d{1,15}$/.test(params?.id ?? '') ? Number(params?.id) : undefined;
  const { filter, periodMs } = useCallFilter();
  const { ids, complete, problem, filter: shownFilter = filter } = useCallIds(filter);
  const running = useCallIds(RUNNING).ids.length;
  const [charts, toggleCharts] = useChartsShown();
  const [picked, setPicked] = useState<ReadonlySet<number>>(new Set());
  const isFiltered = [filter, shownFilter].some((each) => Object.values(each).some(Boolean));
  const isUnused = ids.length === 0 && !isFiltered;

  const actions = (
    <>
      {running > 0 && (
        <Button
          variant="ghost"
          aria-pressed={filter.outcome === 'running'}
          onClick={() => changeQuery({ outcome: filter.outcome === 'running' ? undefined : 'running' })}
          className="text-accent tabular-nums aria-pressed:bg-accent-soft"
        >
          <StatusDot status="busy" />
          {formatNumber(running)} running
        </Button>
      )}
      <Button
        variant="ghost"
        icon={ChartColumn}
        aria-pressed={charts}
        onClick={toggleCharts}
        className="aria-pressed:bg-hover aria-pressed:text-ink"
      >
        Charts
      </Button>
      <ExportMenu filter={filter} count={ids.length} />
    </>
  );

  return (
    <Screen
      fill
      title="Activity"
      description={
        isUnused
          ? 'Every tool call, as it happens.'
          : `${formatCount(ids.length, isFiltered ? 'matching call' : 'call')}${complete ? '' : ' so far…'}`
      }
      actions={
        <>
          {!isUnused && actions}
          <ViewSwitch view="calls" />
        </>
      }
      toolbar={!isUnused && <CallFilters />}
    >
      <div className="flex min-h-0 flex-1">
        <div className="@container flex min-w-0 flex-1 flex-col">
          <QueryProblem problem={problem} />
          {charts && ids.length > 0 && (
            <div className="@max-lg:hidden h-32 shrink-0 border-b">
              <Pane name="The charts">
                <Suspense>
                  <Charts filter={filter} periodMs={periodMs} />
                </Suspense>
              </Pane>
            </div>
          )}
          {ids.length > 0 && (
            <CallTable
              key={JSON.stringify(shownFilter)}
              ids={ids}
              current={current}
              picked={picked}
              onPick={setPicked}
            />
          )}
          {ids.length === 0 && complete && (isFiltered ? <NoMatch /> : <NoCalls />)}
          <PickedCalls ids={picked} onClear={() => setPicked(new Set())} />
        </div>
        {current !== undefined && <CallDetail id={current} onClose={() => navigate(withQuery('/activity', query))} />}
      </div>
    </Screen>
  );
}

/** Until a person chooses, the charts show where the window is tall enough for them and the list. */
function useChartsShown(): [boolean, () => void] {
  const [shown, setShown] = useState(
    () => (localStorage.getItem(CHARTS_ITEM) ?? String(innerHeight >= 700)) === 'true',
  );
  function toggle(): void {
    localStorage.setItem(CHARTS_ITEM, String(!shown));
    setShown(!shown);
  }
  return [shown, toggle];
}

function NoCalls(): ReactNode {
  return (
    <EmptyState
      icon={Activity}
      title="No calls yet"
      actions={
        <>
          <Link href="/clients" className={buttonClass({ variant: 'primary' })}>
            Install into a client
          </Link>
          <Link href="/inspector" className={buttonClass()}>
            Try a tool yourself
          </Link>
        </>
      }
    >
      Ask your AI client to use one of your tools, and the call appears here.
    </EmptyState>
  );
}

function NoMatch(): ReactNode {
  return (
    <EmptyState
      icon={SearchX}
      title="No call matches"
      actions={
        <Link href="/activity" className={buttonClass()}>
          Clear filters
        </Link>
      }
    >
      Search looks in tools, clients, arguments, results and errors. New matches appear as they happen.
    </EmptyState>
  );
}
