import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../errors.ts';
import type { ClientAdapter } from '../adapters/adapter.ts';
import type { Clients, Scope } from '../clients.ts';
import { editorFor } from '../editors/editors.ts';
import { isOwnEntry } from '../entry.ts';
import { Backups } from '../storage/backups.ts';
import { type Edit, type FileChange, prepareEdit, readConfig } from '../storage/config-file.ts';
import { whyItStays } from './import-view.ts';
import type { PlannedEntry } from './plan.ts';
import type { RemovedEntries, RemovedEntry } from './removed-entries.ts';

/** VS Code's portable files are also another client's. */
const SHARED_WITH: Record<string, string> = { '.mcp.json': 'Claude Code', 'mcp-config.json': 'Copilot CLI' };

export interface ConfigParts {
  clients: Clients;
  removed: RemovedEntries;
  backupsFolder: string;
}

export interface Removal {
  /** Each config that entries were taken out of. The copies in its `backups` folder still hold them, tokens and all. */
  files: { client: string; clientName: string; path: string; backups: string; names: string[] }[];
  /** Why each other entry is still there. */
  problems: string[];
  /** What to do next. */
  notes: string[];
}

type Placed = PlannedEntry & Required<Pick<PlannedEntry, 'place'>>;

/** Takes entries out of their clients, once Patchbay is installed there. A client that fails costs only itself. */
export async function takeOut(entries: PlannedEntry[], scope: Scope, parts: ConfigParts): Promise<Removal> {
  const removal: Removal = { files: [], problems: [], notes: [] };
  const placed = entries.filter((entry): entry is Placed => {
    const why = entry.target.action === 'keep' ? whyItStays(entry) : 'it has not been imported';
    if (why) removal.problems.push(stays(entry, why));
    return why === undefined;
  });
  for (const [client, own] of Map.groupBy(placed, ({ place }) => place.client)) {
    for (const inFile of Map.groupBy(own, ({ place }) => place.path).values()) {
      await takeOutOfFile(client, inFile, scope, parts, removal).catch((error: unknown) =>
        removal.problems.push(`The entries stay in ${client.name}. ${messageOf(error)}`),
      );
    }
  }
  return { ...removal, notes: [...new Set(removal.notes)] };
}

export async function editConfig(
  client: ClientAdapter,
  path: string,
  edit: Edit,
  backupsFolder: string,
): Promise<FileChange> {
  return (await prepareEdit(path, edit, new Backups(join(backupsFolder, client.id), path)))();
}

/** Each entry is recorded before it goes, so that a crash loses none. */
async function takeOutOfFile(
  client: ClientAdapter,
  entries: Placed[],
  scope: Scope,
  { clients, removed, backupsFolder }: ConfigParts,
  removal: Removal,
): Promise<void> {
  const { path, text: read } = (entries[0] as Placed).place;
  const editor = editorFor(client.syntax, path);
  const earlier = removed.all().filter(({ file }) => file === path);
  const slots: { entry: Placed; keys: string[]; value: unknown; record: RemovedEntry }[] = [];
  let gone: typeof slots = [];
  try {
    for (const entry of entries) {
      // An entry that this one hides would come alive, so it goes too.
      for (const keys of entry.place.maps.map((map) => [...map, entry.resolved.name])) {
        const value = editor.get(read, keys);
        if (value === undefined) throw new Error(`${path} is written in a way that Patchbay cannot edit safely.`);
        const record = await removed.add({ client: client.id, file: path, keys }, entry.target.id, value);
        slots.push({ entry, keys, value, record });
      }
    }
    const { notes } = await clients.install(client.id, scope);
    // The install takes the place of a server that has our name.
    const installed = (await readConfig(path)).text;
    const replaced = slots.filter(({ entry, keys }) => isOwnEntry(entry.resolved.name, editor.get(installed, keys)));
    gone = replaced;
    let unchanged: typeof slots = [];
    let changed: typeof slots = [];
    const edit: Edit = async (text) => {
      const present = slots.filter((slot) => !replaced.includes(slot) && editor.get(text, slot.keys) !== undefined);
      unchanged = present.filter(({ keys, value }) => isDeepStrictEqual(editor.get(text, keys), value));
      changed = present.filter((slot) => !unchanged.includes(slot));
      return unchanged.reduce((result, { keys }) => editor.remove(result, keys), text);
    };
    const { backup } = await editConfig(client, path, edit, backupsFolder);
    gone = [...replaced, ...unchanged];

    const backups = backup ? dirname(backup) : join(backupsFolder, client.id);
    const names = [...new Set(gone.map(({ entry }) => entry.resolved.name))];
    if (names.length > 0) removal.files.push({ client: client.id, clientName: client.name, path, backups, names });
    for (const { entry } of changed) removal.problems.push(stays(entry, 'it was changed meanwhile'));
    const sharer = SHARED_WITH[basename(path)];
    if (names.length > 0 && client.id === 'vscode' && sharer)
      removal.notes.push(`${sharer} reads ${path} too. If you use it, it needs an entry for Patchbay as well.`);
    removal.notes.push(...notes, client.restartHint);
  } finally {
    const outdated = earlier.filter((record) => gone.some(({ keys }) => isDeepStrictEqual(keys, record.keys)));
    await removed.forget([...outdated, ...slots.filter((slot) => !gone.includes(slot)).map(({ record }) => record)]);
  }
}

function stays({ resolved, place }: PlannedEntry, why: string): string {
  return `"${resolved.name}" stays ${place ? `in ${place.client.name}` : 'where it is'}, because ${why}.`;
}
