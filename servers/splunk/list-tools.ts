import { z } from 'zod';
import type { CallContext } from '../kit/results.ts';
import { defineTool, type Tool } from '../kit/tool.ts';
import {
  alertsAmong,
  type Collection,
  INDEXES,
  Index,
  MACROS,
  Macro,
  SAVED_SEARCHES,
  SavedSearch,
} from './collections.ts';
import { Paging, pagingOf, slice, windowInput } from './paging.ts';
import type { Dependencies } from './splunk.ts';

const annotations = { readOnlyHint: true, openWorldHint: true } as const;

function listTool<Item>({
  key,
  item,
  collection,
  ...listing
}: {
  name: string;
  title: string;
  description: string;
  key: string;
  item: z.ZodType<Item>;
  collection: Collection<Item>;
}): Tool<Dependencies> {
  return defineTool({
    ...listing,
    input: windowInput(10, 100),
    output: z.object({ [key]: z.array(item), ...Paging.shape }),
    annotations,
    async run(window, { splunk, signal }: Dependencies & CallContext) {
      const { items, total } = await splunk.page(collection, window, signal);
      return { [key]: items, ...pagingOf(items, window, total) };
    },
  });
}

const listAlerts = defineTool({
  name: 'list_splunk_alerts',
  title: 'List alerts',
  description:
    'List the alerts that are set up, which are saved searches with actions, and their SPL. For those that went off, use list_splunk_fired_alerts.',
  input: {
    title: z.string().max(500).default('').describe('Only those with this text in their title, in any case.'),
    ...windowInput(10, 100),
  },
  output: z.object({
    alerts: z.array(z.object({ title: z.string(), ...SavedSearch.omit({ name: true }).shape })),
    ...Paging.shape,
  }),
  annotations,
  async run({ title, ...window }, { splunk, signal }: Dependencies & CallContext) {
    // Filtered here, since Splunk has no way to take "*" or "%" in a title as it stands.
    const all = alertsAmong(await splunk.all(SAVED_SEARCHES, signal), title);
    const alerts = slice(all, window).map(({ name, ...rest }) => ({ title: name, ...rest }));
    return { alerts, ...pagingOf(alerts, window, all.length) };
  },
});

export const listTools = [
  listTool({
    name: 'list_splunk_saved_searches',
    title: 'List saved searches',
    description:
      'List saved searches, reports and alerts with their SPL. Use it to see how this site queries its data.',
    key: 'searches',
    item: SavedSearch,
    collection: SAVED_SEARCHES,
  }),
  listAlerts,
  listTool({
    name: 'list_splunk_indexes',
    title: 'List indexes',
    description: 'List the event and metric indexes. Use it to find which index to name in a search.',
    key: 'indexes',
    item: Index,
    collection: INDEXES,
  }),
  listTool({
    name: 'list_splunk_macros',
    title: 'List macros',
    description: 'List search macros with their definitions. Use it to learn what a `name` in backticks stands for.',
    key: 'macros',
    item: Macro,
    collection: MACROS,
  }),
];
