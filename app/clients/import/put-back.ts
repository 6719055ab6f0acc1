import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../errors.ts';
import { adapterFor, adapters } from '../adapters/all.ts';
import type { ChangeRequest } from '../clients.ts';
import { editorFor } from '../editors/editors.ts';
import { isOwnEntry } from '../entry.ts';
import { existing } from '../machine.ts';
import { type Edit, wouldChange } from '../storage/config-file.ts';
import type { RemovedEntry } from './removed-entries.ts';
import { type ConfigParts, editConfig } from './take-out.ts';

export interface PutBack {
  dryRun: boolean;
  /** The entries that are back in their clients. */
  restored: { client: string; clientName: string; path: string; names: string[] }[];
  /** The configs that Patchbay's entry has left. */
  uninstalled: { client: string; clientName: string; path: string }[];
  /** What could not be put back or taken out, and why. It is tried again the next time. */
  problems: string[];
}

/** Takes Patchbay's entry out of every client, and gives each the entries that were removed from it. */
export async function putBack(request: ChangeRequest, parts: ConfigParts): Promise<PutBack> {
  const result: PutBack = { dryRun: request.dryRun ?? false, restored: [], uninstalled: [], problems: [] };
  // Secrets come first: with a locked keychain, clients must keep Patchbay.
  const values = new Map<RemovedEntry, unknown>();
  for (const record of parts.removed.all()) values.set(record, await parts.removed.restored(record));

  await uninstallEverywhere(request, parts, result);
  for (const [path, records] of Map.groupBy(values.keys(), ({ file }) => file)) {
    await restoreFile(path, records, values, parts, result).catch((error: unknown) =>
      result.problems.push(...records.map((record) => notBack(record, messageOf(error)))),
    );
  }
  return result;
}

async function uninstallEverywhere(request: ChangeRequest, { clients }: ConfigParts, result: PutBack): Promise<void> {
  for (const project of [undefined, ...(await clients.projects())]) {
    for (const { id, name } of adapters.filter((client) => !project || client.projectFiles)) {
      try {
        const { files } = await clients.uninstall(id, { ...request, project });
        for (const { path } of files.filter(({ changed }) => changed))
          result.uninstalled.push({ client: id, clientName: name, path });
      } catch (error) {
        result.problems.push(`Patchbay's entry may still be in ${name}. ${messageOf(error)}`);
      }
    }
  }
}

async function restoreFile(
  path: string,
  records: RemovedEntry[],
  values: Map<RemovedEntry, unknown>,
  { removed, backupsFolder }: ConfigParts,
  result: PutBack,
): Promise<void> {
  const client = adapterFor(records[0]?.client ?? '');
  if ((await existing([dirname(path)])).length === 0) throw new Error(`The folder of ${path} is gone.`);
  const editor = editorFor(client.syntax, path);
  const advice = `The backups in ${backupsFolder} hold the entry as it was.`;
  let back: RemovedEntry[] = [];
  let problems: string[] = [];
  const edit: Edit = async (text) => {
    [back, problems] = [[], []];
    let edited = text;
    for (const record of records) {
      const [value, current] = [values.get(record), editor.get(edited, record.keys)];
      const isFree = current === undefined || isOwnEntry(nameOf(record), current);
      if (value === undefined) problems.push(notBack(record, `Its secret was deleted from Patchbay. ${advice}`));
      else if (!isFree && !isDeepStrictEqual(current, value))
        problems.push(notBack(record, `Another entry in ${path} has its name now. Rename that one and try again.`));
      else {
        if (isFree) edited = editor.set(edited, record.keys, value);
        back.push(record);
      }
    }
    return edited === text ? undefined : edited;
  };
  if (result.dryRun) await wouldChange(path, edit);
  else {
    await editConfig(client, path, edit, backupsFolder);
    await removed.forget(back);
  }
  const names = [...new Set(back.map(nameOf))];
  if (names.length > 0) result.restored.push({ client: client.id, clientName: client.name, path, names });
  result.problems.push(...problems);
}

function nameOf({ keys }: RemovedEntry): string {
  return keys.at(-1) ?? '';
}

function notBack(record: RemovedEntry, why: string): string {
  return `"${nameOf(record)}" cannot go back into ${adapterFor(record.client).name}. ${why}`;
}
