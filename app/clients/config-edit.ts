import { dirname } from 'node:path';
import { decodeText } from '../../servers/kit/files/decode-text.ts';
import type { SavedFile } from './change-log.ts';
import type { ClientConfig, Outcome } from './client-config.ts';
import { safeDiff } from './diff.ts';
import { existing } from './machine.ts';
import { type Edit, type FileChange, fingerprint, prepareEdit, wouldChange } from './storage/config-file.ts';

/** What to do to one config. It runs again if the file changes meanwhile. */
export interface ConfigEdit {
  config: ClientConfig;
  run(text: string): Promise<Outcome>;
}

export interface ShownChange extends FileChange {
  /** The lines of a unified diff, with every value hidden that is not Patchbay's own. */
  diff: string[];
}

export interface EditResult {
  file: ShownChange;
  notes: string[];
  /** What an undo needs. */
  saved: SavedFile;
}

/** Saves nothing unless every file can be edited. */
export async function applyEdits(edits: ConfigEdit[], dryRun: boolean): Promise<EditResult[]> {
  const results = [];
  for (const save of await Promise.all(edits.map((edit) => prepare(edit, dryRun)))) results.push(await save());
  return results;
}

async function prepare({ config, run }: ConfigEdit, dryRun: boolean): Promise<() => Promise<EditResult>> {
  const { path } = config;
  let before = '';
  let outcome: Outcome = { content: undefined, entries: [], notes: [] };
  const edit: Edit = async (text) => {
    [before, outcome] = [text, await run(text)];
    return outcome.content;
  };
  const newFolders = await missingFolders(dirname(path));
  const planned = dryRun && { path, changed: await wouldChange(path, edit), backup: null };
  const save = planned ? async () => planned : await prepareEdit(path, edit, config.backups);

  return async () => {
    const file = await save();
    const { content, entries, notes } = outcome;
    const after = Buffer.isBuffer(content) ? decodeText(content, path) : (content ?? '');
    const isRecoded = file.changed && typeof content === 'string' && after === before;
    return {
      file: { ...file, diff: file.changed ? safeDiff(before, after, config.editor, config.entries) : [] },
      notes: isRecoded ? [`Only the encoding of ${path} changes, to plain UTF-8.`, ...notes] : notes,
      saved: { path, backup: file.backup, entries, fingerprint: fingerprint(after), newFolders },
    };
  };
}

/** `folder` and those above it that do not exist, the deepest first. */
async function missingFolders(folder: string): Promise<string[]> {
  if (folder === dirname(folder) || (await existing([folder])).length > 0) return [];
  return [folder, ...(await missingFolders(dirname(folder)))];
}
