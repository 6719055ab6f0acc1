import type { OwnSource } from '../../upstream/move-secrets.ts';
import { missingIn } from '../../upstream/placeholders.ts';
import { adapterFor } from '../adapters/all.ts';
import { idOf } from '../snippet/free-id.ts';
import type { CarriedOptions } from '../snippet/read-extras.ts';
import type { Need } from '../snippet/variables.ts';
import { type PlannedEntry, startsOn } from './plan.ts';

/** One entry of a config, and what becomes of it. It holds no secret. */
export interface ImportedServer extends CarriedOptions {
  /** As in the file. */
  name: string;
  /** The server in Patchbay. Entries that are merged share it. */
  id: string;
  key: string;
  client: string | null;
  clientName: string | null;
  file: string | null;
  /** `merge`: an earlier entry is the same server. `keep`: Patchbay has it. `complete`: and it gains a value. */
  action: 'add' | 'merge' | 'complete' | 'keep';
  enabled: boolean;
  source: OwnSource;
  /** The keys of its secrets. */
  secrets: string[];
  needs: Need[];
  notes: string[];
  /** Whether the client can do without the entry, once it is imported. */
  removable: boolean;
}

export function viewsOf(entries: PlannedEntry[]): ImportedServer[] {
  const byTarget = Map.groupBy(entries, ({ target }) => target);
  return entries.map((entry) => {
    const { key, client, file, resolved, target } = entry;
    const group = byTarget.get(target) ?? [];
    const lacking = missingIn(target.source);
    return {
      name: resolved.name,
      id: target.id,
      key,
      client: client ?? null,
      clientName: client ? adapterFor(client).name : null,
      file: file ?? null,
      action: target.action !== 'keep' && group[0] !== entry ? 'merge' : target.action,
      enabled: startsOn(target),
      source: target.source,
      secrets: Object.keys(target.secrets),
      ...target.options,
      needs: resolved.needs.filter(({ name }) => lacking.includes(name)),
      notes: target.action === 'keep' ? [] : [...resolved.notes, ...mergeNotes(entry)],
      removable: whyItStays(entry) === undefined,
    };
  });
}

/** Why a client would lose a server along with its entry, if it would. */
export function whyItStays({ place, resolved, target }: PlannedEntry): string | undefined {
  if (!place) return "it is not in a client's own config";
  if (missingIn(target.source).length > 0) return 'Patchbay lacks a value for it';
  return resolved.enabled && !target.enabled ? 'it is switched off in Patchbay' : undefined;
}

function mergeNotes({ client, resolved, target }: PlannedEntry): string[] {
  const where = client ? adapterFor(client).name : 'one entry';
  const isRenamed =
    target.action === 'add' &&
    target.id.replace(/-\d+$/, '') === idOf(resolved.name) &&
    target.id !== idOf(resolved.name);
  return [
    ...(isRenamed ? [`Another server has the name ${idOf(resolved.name)}.`] : []),
    ...(target.enabled && !resolved.enabled ? [`It is off in ${where}, but on elsewhere, so it is on.`] : []),
  ];
}
