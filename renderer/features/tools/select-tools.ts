import type { ToolView } from '../../../app/api/views/tool-view.ts';
import type { QueryParams } from '../../ui/query-params.ts';
import { matcher } from '../../ui/search.ts';
import { RISKS } from './risk.tsx';

export const STATES: { value: string; label: string; holds(tool: ToolView): boolean }[] = [
  { value: 'offered', label: 'Offered', holds: ({ offered }) => offered },
  {
    value: 'off',
    label: 'Switched off',
    holds: ({ offered, withheld, enabled, permission }) =>
      !offered && !withheld && (!enabled || permission.action !== 'block'),
  },
  { value: 'ask', label: 'Asks first', holds: ({ permission }) => permission.action === 'ask' },
  { value: 'block', label: 'Blocked', holds: ({ permission }) => permission.action === 'block' },
  { value: 'review', label: 'New or changed', holds: ({ review }) => review !== null },
  { value: 'tuned', label: 'Customised', holds: ({ tuning }) => tuning !== null },
  { value: 'withheld', label: 'Withheld', holds: ({ withheld }) => withheld !== null },
  { value: 'repaired', label: 'Repaired', holds: ({ repairs }) => repairs.length > 0 },
  { value: 'unused', label: 'Never used', holds: ({ uses }) => uses === 0 },
];

const RISK_ORDER = Object.keys(RISKS);

const SORT_KEYS = {
  name: ({ name }) => name.toLowerCase(),
  server: ({ server }) => server.toLowerCase(),
  risk: ({ risk }) => RISK_ORDER.indexOf(risk),
  uses: ({ uses }) => uses,
  used: ({ lastUsedAt }) => lastUsedAt ?? '',
  tokens: ({ estimatedTokens }) => estimatedTokens,
} satisfies Record<string, (tool: ToolView) => string | number>;

export type SortKey = keyof typeof SORT_KEYS;

/** Filtered and ordered as the URL's query says. `sort` is a key, with "-" in front for largest first. */
export function selectTools(tools: ToolView[], { search, server, risk, state, sort = '' }: QueryParams): ToolView[] {
  const matches = matcher(search);
  const inState = STATES.find(({ value }) => value === state)?.holds;
  const selected = tools.filter(
    (tool) =>
      (!server || tool.server === server) &&
      (!risk || tool.risk === risk) &&
      (inState?.(tool) ?? true) &&
      matches(tool.name, tool.definition.name, tool.definition.title, tool.definition.description),
  );
  const key = sort.replace(/^-/, '');
  if (!Object.hasOwn(SORT_KEYS, key)) return selected;
  const keyOf = SORT_KEYS[key as SortKey];
  const sign = sort.startsWith('-') ? -1 : 1;
  return selected.sort((a, b) => sign * (Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b))));
}
