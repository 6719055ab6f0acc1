import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { useHub } from '../../hub/store.ts';
import { Badge } from '../../ui/badge.tsx';
import { Checkbox } from '../../ui/checkbox.tsx';
import { cn } from '../../ui/cn.ts';
import { formatNumber, shorten } from '../../ui/format.ts';
import { changeQuery, useQueryParams, withQuery } from '../../ui/query-params.ts';
import { Switch } from '../../ui/switch.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { type Column, RowLink, VirtualTable } from '../../ui/virtual-table.tsx';
import { PermissionCell } from './permission.tsx';
import { ReviewBadge } from './review-screen.tsx';
import { RiskBadge } from './risk.tsx';
import type { SortKey } from './select-tools.ts';
import type { SwitchTools } from './use-live-tools.ts';

const FIGURE = 'justify-end whitespace-nowrap text-muted tabular-nums';

interface ToolTableProps {
  tools: ToolView[];
  /** Only tools of this table. */
  picked: ReadonlySet<string>;
  onPick(picked: ReadonlySet<string>): void;
  onSwitch: SwitchTools;
}

export function ToolTable({ tools, picked, onPick, onSwitch }: ToolTableProps): ReactNode {
  const query = useQueryParams();
  const servers = useHub((state) => state.servers);

  function sortable(key: SortKey, label: string): Pick<Column<ToolView>, 'header' | 'sorted'> {
    const sorted = query.sort === key ? 'ascending' : query.sort === `-${key}` ? 'descending' : undefined;
    const [first, second] = key === 'name' || key === 'server' ? [key, `-${key}`] : [`-${key}`, key];
    const Arrow = sorted === 'ascending' ? ArrowUp : ArrowDown;
    const header = (
      <button
        type="button"
        onClick={() => changeQuery({ sort: query.sort === first ? second : sorted ? undefined : first })}
        className={cn('flex h-6 items-center gap-1 rounded-sm hover:text-ink', sorted && 'text-ink')}
      >
        {label}
        {sorted && <Arrow className="size-3" />}
      </button>
    );
    return { header, sorted };
  }

  const columns: Column<ToolView>[] = [
    {
      header: (
        <Checkbox
          aria-label="Select all"
          checked={picked.size > 0 && (picked.size === tools.length || 'indeterminate')}
          onChange={() => onPick(new Set(picked.size === tools.length ? [] : tools.map(({ name }) => name)))}
        />
      ),
      className: 'w-4',
      cell: ({ name }) => (
        <Checkbox
          aria-label={`Select ${name}`}
          checked={picked.has(name)}
          onChange={() => onPick(picked.symmetricDifference(new Set([name])))}
          className="relative z-1"
        />
      ),
    },
    {
      ...sortable('name', 'Tool'),
      className: 'flex-1',
      cell: ({ name, server, offered, withheld, review, repairs, definition }) => (
        <div className="flex min-w-0 flex-col">
          <div className="flex items-center gap-2">
            <RowLink
              href={withQuery('/tools', { ...query, tool: name })}
              current={name === query.tool}
              className={cn('font-mono text-xs/5', !offered && 'text-muted')}
            >
              {name}
            </RowLink>
            {review && <ReviewBadge kind={review} />}
            {servers.some(({ id, enabled }) => id === server && !enabled) && <Badge>Server off</Badge>}
            {repairs.length > 0 && <Badge className="@max-3xl:hidden">Repaired</Badge>}
          </div>
          <span className={cn('truncate text-xs', withheld ? 'text-warning' : 'text-muted')}>
            {shorten(withheld ? `Withheld. ${withheld}` : definition.description || 'No description', 300)}
          </span>
        </div>
      ),
    },
    {
      ...sortable('server', 'Server'),
      className: '@max-4xl:hidden w-24',
      cell: ({ server }) => <span className="truncate">{server}</span>,
    },
    { ...sortable('risk', 'Risk'), className: '@max-lg:hidden w-20', cell: ({ risk }) => <RiskBadge risk={risk} /> },
    {
      ...sortable('uses', 'Uses'),
      className: cn('@max-2xl:hidden w-12', FIGURE),
      cell: ({ uses }) => (uses > 0 ? formatNumber(uses) : '–'),
    },
    {
      ...sortable('used', 'Last used'),
      className: cn('@max-3xl:hidden w-20', FIGURE),
      cell: ({ lastUsedAt }) => (lastUsedAt ? <TimeAgo time={lastUsedAt} /> : '–'),
    },
    {
      ...sortable('tokens', 'Tokens'),
      className: cn('@max-xl:hidden w-12', FIGURE),
      cell: ({ estimatedTokens }) => formatNumber(estimatedTokens),
    },
    { header: 'Permission', className: '@max-md:hidden ml-2 w-17', cell: (tool) => <PermissionCell tool={tool} /> },
    {
      header: 'On',
      className: 'w-10 justify-end',
      cell: ({ name, enabled, withheld, isStop }) => (
        <Switch
          aria-label={name}
          checked={enabled && !withheld}
          disabled={withheld !== null || isStop}
          onChange={(next) => onSwitch([name], next)}
          className="z-1"
        />
      ),
    },
  ];

  return (
    <VirtualTable
      label="Tools"
      rows={tools}
      columns={columns}
      rowHeight={52}
      keyOf={({ name }) => name}
      current={query.tool}
      padded={picked.size > 0}
    />
  );
}
