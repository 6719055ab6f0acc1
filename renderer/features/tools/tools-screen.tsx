import { ChevronDown, FileDiff, SearchX, TriangleAlert, X } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { toast } from 'sonner';
import { Link, useParams } from 'wouter';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { Button, buttonClass, IconButton } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { SearchFilter, SelectFilter } from '../../ui/filters.tsx';
import { formatCompact, formatCount, formatNumber, shorten } from '../../ui/format.ts';
import { useQueryParams } from '../../ui/query-params.ts';
import { Screen } from '../../ui/screen.tsx';
import { useClientAccess } from '../rules/use-rules.ts';
import { NoTools } from './no-tools.tsx';
import { PermissionMenu } from './permission.tsx';
import { ReviewScreen } from './review-screen.tsx';
import { RISKS } from './risk.tsx';
import { STATES, selectTools } from './select-tools.ts';
import { ToolDetail } from './tool-detail.tsx';
import { ToolTable } from './tool-table.tsx';
import { type SwitchTools, useLiveTools } from './use-live-tools.ts';

const RISK_CHOICES = Object.entries(RISKS).map(([value, { label }]) => ({ value, label }));

export function ToolsScreen(): ReactNode {
  return useParams().view === 'review' ? <ReviewScreen /> : <InventoryScreen />;
}

function InventoryScreen(): ReactNode {
  const { tools, problem, switchTools } = useLiveTools(useQueryParams().client);
  const { data: clients = [] } = useClientAccess();
  const withheld = tools?.filter((tool) => tool.withheld && !tool.review).length ?? 0;
  const toReview = tools?.filter((tool) => tool.review).length ?? 0;
  const toolbar = tools && (
    <>
      <SearchFilter label="Search tools" />
      <SelectFilter
        name="server"
        label="Server"
        all="All servers"
        choices={[...new Set(tools.map(({ server }) => server))]}
      />
      <SelectFilter name="risk" label="Risk" all="Any risk" choices={RISK_CHOICES} />
      <SelectFilter name="state" label="State" all="Any state" choices={STATES} />
      <SelectFilter
        name="client"
        label="Permissions for"
        all="For everyone"
        choices={clients.map(({ name }) => ({ value: name, label: `For ${shorten(name, 60)}` }))}
        className="ml-auto"
      />
    </>
  );
  const actions = (
    <>
      {withheld > 0 && (
        <Link href="/tools?state=withheld" className={buttonClass({ variant: 'ghost' })}>
          <TriangleAlert className="text-warning" />
          {formatNumber(withheld)} withheld
        </Link>
      )}
      {toReview > 0 && (
        <Link href="/tools/review" className={buttonClass({ variant: 'primary' })}>
          <FileDiff />
          Review {formatCount(toReview, 'tool')}
        </Link>
      )}
    </>
  );
  return (
    <Screen fill title="Tools" description={summary(tools ?? [])} toolbar={toolbar} actions={actions}>
      <QueryProblem problem={problem} />
      {tools && <Inventory tools={tools} switchTools={switchTools} />}
    </Screen>
  );
}

function summary(tools: ToolView[]): string {
  if (tools.length === 0) return 'What your clients can do through Patchbay.';
  const offered = tools.filter((tool) => tool.offered);
  const share = offered.length < tools.length ? `${formatNumber(offered.length)} of ` : '';
  return `${share}${formatCount(tools.length, 'tool')} offered, taking about ${tokensOf(offered)} of a model’s context`;
}

function tokensOf(tools: ToolView[]): string {
  return `${formatCompact(tools.reduce((sum, { estimatedTokens }) => sum + estimatedTokens, 0))} tokens`;
}

function Inventory({ tools, switchTools }: { tools: ToolView[]; switchTools: SwitchTools }): ReactNode {
  const { search, server, risk, state, sort, tool: currentName } = useQueryParams();
  const shown = useMemo(
    () => selectTools(tools, { search, server, risk, state, sort }),
    [tools, search, server, risk, state, sort],
  );
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  // A tool that a filter hides must not be switched unseen.
  const picked = useMemo(() => shown.filter(({ name }) => ticked.has(name)), [shown, ticked]);
  const pickedNames = useMemo(() => new Set(picked.map(({ name }) => name)), [picked]);
  const current = tools.find(({ name }) => name === currentName);

  async function switchPicked(enabled: boolean): Promise<void> {
    const names = picked.filter((tool) => tool.enabled !== enabled).map(({ name }) => name);
    if (!(await switchTools(names, enabled))) return;
    setTicked(new Set());
    toast.success(`Switched ${enabled ? 'on' : 'off'} ${formatCount(names.length, 'tool')}`, {
      action: { label: 'Undo', onClick: () => switchTools(names, !enabled) },
    });
  }

  return (
    <div className="flex min-h-0 flex-1">
      <div className="@container relative flex min-w-0 flex-1 flex-col">
        {shown.length > 0 ? (
          <ToolTable
            key={JSON.stringify([search, server, risk, state])}
            tools={shown}
            picked={pickedNames}
            onPick={setTicked}
            onSwitch={switchTools}
          />
        ) : (
          <NoMatch />
        )}
        {tools.every(({ isOwn }) => isOwn) && <NoTools className="shrink-0 py-6" />}
        {picked.length > 0 && (
          <fieldset
            aria-label="Selected tools"
            className="absolute inset-x-0 bottom-4 z-3 mx-auto flex w-fit max-w-[calc(100%-1rem)] flex-wrap animate-appear items-center gap-2 whitespace-nowrap rounded-xl border bg-raised py-2 pr-2 pl-4 shadow-float"
          >
            <span className="mr-1 font-medium tabular-nums">
              {formatNumber(picked.length)} selected
              <span className="@max-lg:hidden ml-2 font-normal text-muted">{tokensOf(picked)}</span>
            </span>
            {[true, false].map((enabled) => (
              <Button
                key={String(enabled)}
                size="sm"
                disabled={picked.every((tool) => tool.enabled === enabled)}
                onClick={() => switchPicked(enabled)}
              >
                Switch {enabled ? 'on' : 'off'}
              </Button>
            ))}
            <PermissionMenu
              tools={picked}
              trigger={
                <Button size="sm">
                  Permission
                  <ChevronDown className="-mr-1" />
                </Button>
              }
            />
            <IconButton icon={X} size="sm" label="Clear selection" onClick={() => setTicked(new Set())} />
          </fieldset>
        )}
      </div>
      {current && <ToolDetail tool={current} />}
    </div>
  );
}

function NoMatch(): ReactNode {
  const action = (
    <Link href="/tools" className={buttonClass()}>
      Clear filters
    </Link>
  );
  return (
    <EmptyState icon={SearchX} title="No tool matches" actions={action}>
      Search looks in names and descriptions. Try fewer words.
    </EmptyState>
  );
}
