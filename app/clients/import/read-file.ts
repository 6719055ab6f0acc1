import { basename, dirname, extname, join } from 'node:path';
import { UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';
import type { ClientAdapter } from '../adapters/adapter.ts';
import { valueAt } from '../editors/editor.ts';
import { editorFor, type Syntax } from '../editors/editors.ts';
import { parseAsSpelled } from '../snippet/as-spelled.ts';
import { type Entry, entriesIn, entriesInPasted, KNOWN_MAPS, mapsIn } from '../snippet/find-entries.ts';
import { syntaxOf } from '../snippet/pasted-text.ts';
import type { Surroundings } from '../snippet/variables.ts';

const SYNTAX_BY_ENDING: Record<string, Syntax> = {
  '.json': 'json',
  '.jsonc': 'json',
  '.toml': 'toml',
  '.yaml': 'yaml',
  '.yml': 'yaml',
};

const PROJECT_FOLDERS = ['.cursor', '.vscode', '.gemini', '.zed', '.codex', '.devin', '.opencode'];

/** A file as it was read. */
export interface ParsedFile {
  path: string;
  text: string;
  root: unknown;
  entries: Entry[];
}

/** One of a client's own files, of which only `maps` count. */
export function parseConfig(client: ClientAdapter, path: string, text: string, maps: string[][]): ParsedFile {
  const root = parseAsSpelled(client.syntax, text, path);
  // Reading through a map fails, with its line, if it is something else.
  for (const map of maps) editorFor(client.syntax, path).get(text, [...map, '']);
  return { path, text, root, entries: entriesIn(root, maps) };
}

/** A file that a person chose. It may be in the notation of another client than they said, or of none. */
export function parseChosen(path: string, text: string, client?: ClientAdapter, maps: string[][] = []): ParsedFile {
  const syntax = SYNTAX_BY_ENDING[extname(path).toLowerCase()] ?? client?.syntax ?? syntaxOf(text) ?? 'json';
  const root = parseAsSpelled(syntax, text, path);
  if (!client) {
    if (typeof (root ?? {}) === 'object') return { path, text, root, entries: entriesInPasted(root) };
    throw new UserError('CONFIG_INVALID', `${path} is not a config.`, 'Choose a JSON, TOML or YAML file of servers.');
  }
  const isForeign = mapsIn(root, maps).length === 0 && mapsIn(root).length > 0;
  if (isForeign) return { path, text, root, entries: entriesIn(root, KNOWN_MAPS) };
  return parseConfig({ ...client, syntax }, path, text, maps);
}

/** The project that a config belongs to, going by where it is. */
export function projectOf(path: string, homeFolder: string): string | undefined {
  const folder = dirname(path);
  const isNested = PROJECT_FOLDERS.includes(basename(folder));
  const project = isNested ? dirname(folder) : basename(path) === '.mcp.json' ? folder : undefined;
  return project === join(homeFolder, '.') ? undefined : project;
}

/** VS Code's questions to the person, by id. */
export function inputsOf({ root }: ParsedFile): Surroundings['inputs'] {
  const inputs = [valueAt(root, ['inputs']), valueAt(root, ['mcp', 'inputs'])].flat().map(objectOf);
  return Object.fromEntries(inputs.map((input) => [String(input.id), input]));
}
