import { serverOptions } from '../../app/settings/schema.ts';
import { call } from '../faults/support.ts';
import type { TestHub } from '../support/hub.ts';

const pick =
  (...keys: string[]) =>
  (item) =>
    Object.fromEntries(keys.map((key) => [key, item[key]]));
const omit =
  (...keys: string[]) =>
  (item) =>
    Object.fromEntries(Object.entries(item).filter(([key]) => !keys.includes(key)));

/**
 * What a person has stored, as a hub gives it back: their own words and choices, and nothing that depends on the day.
 * Saved homes are compared with it, so when the API changes, keep the shape that this returns.
 */
export async function contentsOf(hub: TestHub, { lastCall, lastChange, until }) {
  const { api } = hub;
  const tool = async (name, given?) => JSON.parse(await call(hub, name, given));
  const { theme, servers, devices, monitoring } = await api.hub.state.query();
  const { rules, ...policy } = await api.rules.list.query();
  const conversations = await api.assistant.list.query();
  const reports = await api.reports.list.query();
  return {
    theme,
    servers: servers.map((each) => ({
      ...pick('id', 'source', 'secrets', 'signedIn')(each),
      ...serverOptions.omit({ tunings: true }).parse(each),
    })),
    renamedTool: pick(
      'name',
      'description',
    )((await api.tools.offered.query({})).tools.find(({ name }) => name.endsWith('air_on'))),
    devices: devices.map(pick('id', 'kind', 'name', 'model')),
    policy,
    rules: rules.map(omit('summary', 'matches')),
    tokens: await api.tokens.list.query(),
    access: (await api.rules.clients.query()).filter(({ role }) => role).map(pick('name', 'role', 'searchMode')),
    monitoring: { metrics: monitoring.metrics, traces: pick('url', 'headers')(monitoring.traces) },
    schedules: (await api.automation.list.query()).map((each) => ({
      ...omit('nextRunAt', 'lastRun', 'holdsNow', 'problem', 'state')(each),
      at: each.at ? Date.parse(each.at) : null,
    })),
    workflows: (await api.workflows.list.query()).map(pick('name', 'definition')),
    requests: await api.inspector.saved.query(),
    shellHistory: await api.shell.history.query(),
    providers: (await api.providers.list.query()).map(omit('disclosure')),
    chatDefaults: await api.assistant.defaults.query(),
    conversations: await Promise.all(
      conversations.map(({ id }) => api.assistant.get.query({ id }).then(omit('version'))),
    ),
    reports: reports.map(pick('name', 'server', 'title')),
    removedEntries: (await api.imports.leave.mutate({ dryRun: true })).restored.map(pick('client', 'path', 'names')),
    calls: await api.calls.records.query({ filter: { before: lastCall + 1 }, limit: 200 }),
    changes: (await api.monitoring.changes.query({})).filter(({ id }) => id <= lastChange),
    presets: await tool('dyson_list_presets'),
    readings: (await tool('dyson_get_air_quality_history', { hours: 1, until })).summary,
    labels: (await tool('robot_get_object_labels_as_string')).labels.split(', ').at(-1),
  };
}
