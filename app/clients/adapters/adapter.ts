// To read a client's servers: `adapterFor(id).locate(await machineFor(terminal))` lists its files, most of which do
// not exist. For each, `editorFor(adapter.syntax, path).parse((await readConfig(path)).text)` gives its value, in which
// `valueAt` finds each of `maps`. A missing file reads as empty. `isOwnEntry` tells Patchbay's entry from the others.
//
// To edit one: `const save = await prepareEdit(path, async (text) => editor.remove(text, keys), backups)` checks the
// edit, and `await save()` backs the file up and replaces it, editing afresh if it changed meanwhile.
// `backups` is `new Backups(join(home.backups, adapter.id), path)`.
import type { Syntax } from '../editors/editors.ts';
import type { Machine } from '../machine.ts';

export interface ConfigFile {
  path: string;
  /** The keys that lead to each map of servers. Of two servers with one name, that in the earlier map counts. */
  maps: string[][];
  /**
   * `install`: gets the entry, and is created if need be.
   * `alternative`: the client can move the entry here, and it is then kept up here instead.
   * `import`: only ever a source of servers.
   */
  use: 'install' | 'alternative' | 'import';
}

export interface ClientPlaces {
  /** In order of rank. */
  files: ConfigFile[];
  /** Any of these shows that the app is installed. */
  app: string[];
  /** Any of these shows that it has run once. They outlive the app. */
  settings: string[];
}

/** An entry in a client's own words. */
export interface EntryShape {
  /** Patchbay owns these keys, and repairs them. */
  launch: Record<string, unknown>;
  /** Written where they are missing. A person may change them. */
  defaults?: Record<string, unknown>;
  /** The key that holds variables, where it is not `env`. */
  envKey?: string;
}

/** Gives the value at a path in a config. */
export type Read = (path: string[]) => unknown;

/** All that is particular to one client. */
export interface ClientAdapter {
  id: string;
  name: string;
  /** `json` is read with comments and trailing commas, whatever the client makes of them. */
  syntax: Syntax;
  /** What the client's own JSON parser fails on. */
  rejects?: 'comments or trailing commas' | 'trailing commas';
  restartHint: string;
  locate(machine: Machine): Promise<ClientPlaces>;
  /** Absent for a client that has no config per project. */
  projectFiles?(folder: string, machine: Machine): Promise<ConfigFile[]>;
  /** What else a project needs before the client uses its config. */
  projectHint?: string;
  /** Defaults to `command` and `args`. `map` is the one that the entry goes into. */
  entry?(command: string, args: string[], map: string[]): EntryShape;
  /** The map that a new entry goes into, where that is not always a file's first. */
  chooseMap?(read: Read): string[];
  /** Whether the config switches a server off from outside its entry. */
  excludes?(name: string, read: Read): boolean;
}

export const MCP_SERVERS = [['mcpServers']];

/** Each of `paths` as a config file, of which those in `installed` get the entry. */
export function configFiles(paths: string[], installed = paths, maps = MCP_SERVERS): ConfigFile[] {
  return [...new Set(paths)].map((path) => ({ path, maps, use: installed.includes(path) ? 'install' : 'import' }));
}
