import { z } from 'zod';
import type { Query } from '../kit/http/request.ts';
import { maybeText } from '../kit/http/shapes.ts';

/** One of Splunk's lists. Under `servicesNS/-/-` it covers every app, and under `services` only the default one. */
export interface Collection<Item> {
  paths: string[];
  query: Query;
  read(entry: Record<string, unknown>): Item;
}

const text = z.string().nullable();
const identity = { name: z.string(), app: text, disabled: z.boolean() };

export const SavedSearch = z.object({
  ...identity,
  search: text,
  description: text,
  actions: z.array(z.string()),
  alert_type: text,
});
export const Macro = z.object({ ...identity, definition: text, arguments: z.array(z.string()) });
export const Index = z.object({ ...identity, datatype: text });
export type SavedSearch = z.output<typeof SavedSearch>;
export type Macro = z.output<typeof Macro>;

export const SAVED_SEARCHES: Collection<SavedSearch> = {
  paths: ['servicesNS/-/-/saved/searches', 'services/saved/searches'],
  // Each has hundreds of other fields.
  query: { f: ['search', 'description', 'actions', 'alert_type', 'disabled'] },
  read: (entry) => ({
    ...identityOf(entry),
    search: maybeText.parse(entry.search),
    description: maybeText.parse(entry.description),
    actions: commaSeparated(entry.actions),
    alert_type: maybeText.parse(entry.alert_type),
  }),
};

export const MACROS: Collection<Macro> = {
  paths: ['servicesNS/-/-/configs/conf-macros', 'services/configs/conf-macros', 'services/data/macros'],
  query: {},
  read: (entry) => ({
    ...identityOf(entry),
    definition: maybeText.parse(entry.definition),
    arguments: commaSeparated(entry.args),
  }),
};

export const INDEXES: Collection<z.output<typeof Index>> = {
  paths: ['services/data/indexes'],
  query: { datatype: 'all', f: ['disabled', 'datatype'] },
  read: (entry) => ({ ...identityOf(entry), datatype: maybeText.parse(entry.datatype) }),
};

/** An alert is a saved search that has actions. */
export function alertsAmong(searches: SavedSearch[], inTitle: string): SavedSearch[] {
  return searches.filter(
    ({ name, actions }) => actions.length > 0 && name.toLowerCase().includes(inTitle.toLowerCase()),
  );
}

function identityOf({ name, acl, disabled }: Record<string, unknown>): z.output<z.ZodObject<typeof identity>> {
  const app = maybeText.parse((acl as { app?: unknown } | null | undefined)?.app);
  return { name: String(name), app, disabled: ['true', '1'].includes(String(disabled).toLowerCase()) };
}

function commaSeparated(value: unknown): string[] {
  return String(value ?? '')
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean);
}
