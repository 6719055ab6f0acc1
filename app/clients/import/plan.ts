import { createHash } from 'node:crypto';
import { UserError } from '../../errors.ts';
import { checkSource } from '../../upstream/check-server.ts';
import type { OwnSource } from '../../upstream/move-secrets.ts';
import { missingIn } from '../../upstream/placeholders.ts';
import { freeId, idOf } from '../snippet/free-id.ts';
import type { CarriedOptions } from '../snippet/read-extras.ts';
import { type ResolvedServer, resolveServer } from '../snippet/resolve-server.ts';
import { skipped } from '../snippet.ts';
import { isSame, type Launch, launchOf, mayBeSame } from './same-server.ts';
import type { FoundServer } from './sources.ts';

/** A server in Patchbay, as it is or as it will be. */
export interface Target {
  id: string;
  /** `complete`: Patchbay has it, and the import brings a value that it lacks. */
  action: 'add' | 'complete' | 'keep';
  enabled: boolean;
  source: OwnSource;
  secrets: Record<string, string>;
  options: CarriedOptions;
}

export interface PlannedEntry extends Pick<FoundServer, 'file' | 'place'> {
  /** Names the entry as it was shown, so that one which changes afterwards is not run. It depends on no secret. */
  key: string;
  client: string | undefined;
  resolved: ResolvedServer;
  target: Target;
}

export interface Choice {
  /** The keys of the entries to take. All, if it is left out. */
  keys?: string[];
  /** What the person gave for missing values, by an entry's key and then by name. */
  values?: Record<string, Record<string, string>>;
}

/** Decides which entries are one server, and which of those Patchbay has already. `held` are the ones that it has. */
export function planImport(
  found: FoundServer[],
  { keys, values = {} }: Choice,
  held: Target[],
  takenIds: string[],
): { entries: PlannedEntry[]; problems: string[] } {
  const launches = new Map<Target, Launch>(held.map((each) => [each, launchOf(each.source, each.secrets)]));
  const taken = [...takenIds];
  const entries: PlannedEntry[] = [];
  const problems: string[] = [];
  for (const { server, around, file, place } of found) {
    const written = resolveServer(server, around);
    const key = keyOf([around.client, file, server.name, written.source, Object.keys(written.secrets)]);
    if (keys && !keys.includes(key)) continue;
    const resolved = values[key] ? resolveServer(server, { ...around, values: values[key] }) : written;
    const fault = faultOf(resolved);
    if (fault) {
      problems.push(skipped(server.name, fault));
      continue;
    }
    const { name, enabled, source, secrets, options } = resolved;
    const launch = launchOf(source, secrets);
    let target = matchOf(name, launch, launches);
    if (target) {
      if (merge(target, resolved)) launches.set(target, launch);
    } else {
      target = { id: freeId(name, taken), action: 'add', enabled, source, secrets, options };
      launches.set(target, launch);
      taken.push(target.id);
    }
    entries.push({ key, client: around.client, file, place, resolved, target });
  }
  return { entries, problems };
}

/** A server that lacks a value could only fail, so it waits switched off. */
export function startsOn({ enabled, source }: Target): boolean {
  return enabled && missingIn(source).length === 0;
}

function keyOf(parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

/** One that lacks a value is still listed, so that the value can be given. */
function faultOf({ source, secrets, needs }: ResolvedServer): string | undefined {
  try {
    if (needs.length === 0) checkSource(source, secrets);
    return undefined;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error.reason.replace(/^[A-Z]/, (letter) => letter.toLowerCase()).replace(/\.$/, '');
  }
}

/** A missing value could be any account's, so it is taken for another's only if the names agree too. */
function matchOf(name: string, launch: Launch, launches: Map<Target, Launch>): Target | undefined {
  const isNamed = ({ id }: Target): boolean =>
    [id, id.replace(/-\d+$/, '')].some((each) => each.toLowerCase() === idOf(name).toLowerCase());
  const all = [...launches];
  const same = all.filter(([, other]) => isSame(launch, other)).map(([target]) => target);
  return (
    same.find(isNamed) ?? same[0] ?? all.find(([target, other]) => isNamed(target) && mayBeSame(launch, other))?.[0]
  );
}

/** Returns whether the target took the entry's command or URL. Switches that were set in Patchbay stay as they are. */
function merge(target: Target, { enabled, source, secrets, options }: ResolvedServer): boolean {
  const isFuller = missingIn(source).length < missingIn(target.source).length;
  if (isFuller) Object.assign(target, { source, secrets });
  if (isFuller && target.action === 'keep') target.action = 'complete';
  if (target.action === 'keep') return false;
  target.enabled ||= enabled;
  target.options = strictest(target.options, options);
  return isFuller;
}

/** Every client shares the server, so a tool that one had off stays off. No call gets less time than it had. */
function strictest(one: CarriedOptions, other: CarriedOptions): CarriedOptions {
  const allowed = [one.onlyTools, other.onlyTools].filter((list) => list !== undefined);
  return {
    timeoutSeconds: Math.max(one.timeoutSeconds ?? 0, other.timeoutSeconds ?? 0) || undefined,
    disabledTools: [...new Set([...(one.disabledTools ?? []), ...(other.disabledTools ?? [])])],
    onlyTools: allowed[0]?.filter((tool) => allowed.every((list) => list.includes(tool))),
  };
}
