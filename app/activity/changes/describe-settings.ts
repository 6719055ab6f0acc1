import { isDeepStrictEqual } from 'node:util';
import { describeRule } from '../../policy/rules/describe.ts';
import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';
import { type ServerSettings, type Settings, serverOptions } from '../../settings/schema.ts';
import type { ToolChoices } from '../../settings/tool-choices.ts';

/** A setting that is not named here is spelt out from its key, so a new one is logged without any more work. */
const LABELS = new Map(
  Object.entries({
    default: 'default permission',
    approvalSeconds: 'seconds to wait for approval',
    logPayloads: 'payload logging',
    timeoutSeconds: 'time-out in seconds',
    idleSeconds: 'idle time in seconds',
    perClient: 'one instance per client',
    watch: 'watched files',
    holdNewTools: 'holding new tools',
    onlyTools: 'list of allowed tools',
    expiresAt: 'expiry',
    args: 'arguments',
    cwd: 'working folder',
    url: 'URL',
    registryUrl: 'registry',
    fixed: 'fixed arguments',
    defaults: 'default arguments',
  }),
);
/** Maps whose keys are named one by one. */
const MAPS = new Map(Object.entries({ env: 'variable', headers: 'header', settings: 'setting' }));
/** Any other text could hold a credential that Patchbay does not know of, so the log only says that it changed. */
const SHOWN_TEXT = ['theme', 'default', 'role', 'name', 'label', 'host', 'model', 'expiresAt', 'type', 'kind'];
const NEW_SERVER = serverOptions.parse({});

/** One sentence for each difference. */
export function describeSettingsChange(before: Settings, after: Settings): string[] {
  if (isDeepStrictEqual(before, after)) return [];
  const apart = ['servers', 'ownServers', 'devices', 'tokens', 'policy', 'monitoring', 'paused', 'installationId'];
  return [
    ...(before.paused === after.paused ? [] : [after.paused ? 'Paused Patchbay' : 'Resumed Patchbay']),
    ...fields(before, after, '', apart),
    ...items(before.servers, after.servers, ({ id }) => id, serverChange),
    ...items(
      before.ownServers,
      after.ownServers,
      ({ id }) => id,
      (old, now, { id }) => toolChanges(old ?? NEW_SERVER, now ?? NEW_SERVER, `server "${id}"`),
    ),
    ...items(
      before.devices,
      after.devices,
      ({ kind, id }) => `${kind} ${id}`,
      (old, now, { name }) =>
        old && now
          ? fields(old, now, `device "${old.name}"`, ['secrets'])
          : [`${now ? 'Paired' : 'Unpaired'} device "${name}"`],
    ),
    ...items(
      before.tokens,
      after.tokens,
      ({ id }) => id,
      (old, now, { id, client }) => {
        const token = `token ${id} for client "${client}"`;
        return old && now ? fields(old, now, token) : [`${now ? 'Created' : 'Revoked'} ${token}`];
      },
    ),
    ...policyChange(before.policy, after.policy),
    ...monitoringChange(before.monitoring, after.monitoring),
  ];
}

function serverChange(
  old: ServerSettings | undefined,
  now: ServerSettings | undefined,
  { id }: ServerSettings,
): string[] {
  const server = `server "${id}"`;
  if (!now) return [`Removed ${server}`];
  const was = old ?? { ...now, ...NEW_SERVER };
  return [
    ...(old ? [] : [`Added ${server}`]),
    ...(was.enabled === now.enabled ? [] : [`Switched ${now.enabled ? 'on' : 'off'} ${server}`]),
    ...fields(was.source, now.source, server),
    ...fields(was, now, server, ['source', 'enabled', 'disabledTools', 'tunings', 'secrets']),
    ...toolChanges(was, now, server),
    ...(isDeepStrictEqual(was.secrets.toSorted(), now.secrets.toSorted())
      ? []
      : [`Changed which secrets ${server} gets`]),
  ];
}

function toolChanges(was: ToolChoices, now: ToolChoices, server: string): string[] {
  const tool = (name: string): string => `tool "${name}" of ${server}`;
  return [
    ...items(was.disabledTools, now.disabledTools, String, (_, off, name) => [
      `Switched ${off ? 'off' : 'on'} ${tool(name)}`,
    ]),
    ...items(
      was.tunings,
      now.tunings,
      (tuning) => tuning.tool,
      (earlier, later, tuning) => fields(earlier ?? {}, later ?? {}, tool(tuning.tool), ['tool']),
    ),
  ];
}

function policyChange(before: Settings['policy'], after: Settings['policy']): string[] {
  return [
    ...fields(before, after, '', ['roles', 'clients', 'rules']),
    ...items(before.roles, after.roles, String, (_, now, role) => [`${now ? 'Added' : 'Removed'} the role "${role}"`]),
    ...items(
      before.clients,
      after.clients,
      ({ name }) => name,
      (old, now, { name }) =>
        fields(old ?? { searchMode: false }, now ?? { searchMode: false }, `client "${name}"`, ['name']),
    ),
    ...items(
      before.rules,
      after.rules,
      // A rule that was written by hand may have no id.
      (rule) => rule.id || JSON.stringify(rule),
      (old, now, rule) => {
        if (!old || !now) return [`${now ? 'Added' : 'Removed'} the rule "${describeRule(rule)}"`];
        const [was, is] = [describeRule(old), describeRule(now)];
        return [`Changed the rule "${was}"${was === is ? '' : ` to "${is}"`}`];
      },
    ),
  ];
}

function monitoringChange(before: Settings['monitoring'], after: Settings['monitoring']): string[] {
  const texts: string[] = [];
  if (before.metrics?.sha256 !== after.metrics?.sha256)
    texts.push(`${after.metrics ? (before.metrics ? 'Replaced' : 'Created') : 'Revoked'} the metrics token`);
  for (const [key, noun] of [
    ['traces', 'traces'],
    ['errorReports', 'error reports'],
  ] as const) {
    const now = after[key];
    if (isDeepStrictEqual(before[key], now)) continue;
    texts.push(now ? `Set ${noun} to go to ${URL.parse(now.url)?.host}` : `Stopped sending ${noun}`);
  }
  return texts;
}

/** Describes each item of a list that came, went or changed. `item` is whichever of the two there is. */
function items<T>(
  before: T[],
  after: T[],
  keyOf: (item: T) => string,
  describe: (old: T | undefined, now: T | undefined, item: T) => string[],
): string[] {
  const byKey = (list: T[]): Map<string, T> => new Map(list.map((item) => [keyOf(item), item]));
  const [olds, nows] = [byKey(before), byKey(after)];
  return [...new Map([...olds, ...nows])].flatMap(([key, item]) =>
    isDeepStrictEqual(olds.get(key), nows.get(key)) ? [] : describe(olds.get(key), nows.get(key), item),
  );
}

function fields(before: JsonObject, after: JsonObject, owner: string, apart: string[] = []): string[] {
  const of = owner && ` of ${owner}`;
  return changedKeys(before, after)
    .filter((key) => !apart.includes(key))
    .flatMap((key) => {
      const [old, now] = [before[key] ?? undefined, after[key] ?? undefined];
      const noun = MAPS.get(key);
      if (noun && isObject(now ?? old)) {
        const [olds, nows] = [objectOf(old), objectOf(now)];
        return changedKeys(olds, nows).map((name) => `${verb(olds[name], nows[name])} the ${noun} ${name}${of}`);
      }
      const label = LABELS.get(key) ?? key.replace(/[A-Z]/g, ' $&').toLowerCase();
      if (typeof now === 'boolean') return `Switched ${now ? 'on' : 'off'} ${label}${owner && ` for ${owner}`}`;
      const isShown = typeof now === 'number' || (typeof now === 'string' && SHOWN_TEXT.includes(key));
      const from = isShown && old !== undefined ? ` from ${JSON.stringify(old)}` : '';
      return `${verb(old, now)} the ${label}${of}${from}${isShown ? ` to ${JSON.stringify(now)}` : ''}`;
    });
}

function changedKeys(before: JsonObject, after: JsonObject): string[] {
  return Object.keys({ ...before, ...after }).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]) && !isDeepStrictEqual(before[key], after[key]),
  );
}

function verb(old: unknown, now: unknown): string {
  return now === undefined ? 'Removed' : old === undefined ? 'Set' : 'Changed';
}
