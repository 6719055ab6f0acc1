import { UserError } from '../errors.ts';
import { isRecord } from './jsonc/syntax.ts';
import { readPastedJson } from './snippet/pasted-json.ts';
import { BadEntry, isServerEntry, readServer, type SnippetServer } from './snippet/read-server.ts';
import { suggestName } from './snippet/suggest-name.ts';

export type { SnippetServer };

export interface Snippet {
  servers: SnippetServer[];
  /** One for each entry that was skipped, or that was read but still needs something. */
  problems: string[];
}

/** The name is empty where the text gives none. */
type NamedEntry = [name: string, entry: unknown];

const MAP_KEYS = ['mcpServers', 'servers', 'context_servers', 'mcp_servers'];
const VARIABLE = /\$\{\w+(?::-[^}]*)?\}|\{env:\w+\}/;
const EDITOR_VARIABLE = /\$\{(?:(?:input|env|command):[\w.-]+|workspaceFolder\w*|userHome|pathSeparator|\/)\}/;

/** Reads the servers in JSON from a README or a client's config. Throws when it does not parse or has no entry. */
export function parseSnippet(text: string): Snippet {
  const entries = readPastedJson(text).flatMap(entriesOf);
  if (entries.length === 0) {
    throw new UserError(
      'SNIPPET_EMPTY',
      'The pasted text lists no server.',
      'Paste JSON such as {"mcpServers": {"notes": {"command": "npx", "args": ["notes-mcp"]}}}.',
    );
  }

  const servers = new Map<string, SnippetServer>();
  const problems: string[] = [];
  for (const [name, entry] of entries) {
    try {
      const server = readServer(name, entry);
      server.name = name.trim() || suggestName(server);
      if (servers.has(server.name)) throw new BadEntry('an earlier entry has the same name');
      servers.set(server.name, server);
      problems.push(...stillNeeded(server, entry));
    } catch (error) {
      if (!(error instanceof BadEntry)) throw error;
      problems.push(`${name ? `"${name}"` : 'An entry'} was skipped: ${error.message}.`);
    }
  }
  return { servers: [...servers.values()], problems };
}

function entriesOf(value: unknown): NamedEntry[] {
  if (!isRecord(value)) return entriesOfMap(value);
  const maps = MAP_KEYS.map((key) => value[key]).filter((map) => map !== undefined && !isServerEntry(map));
  // `mcp` holds `servers` in VS Code, is the map itself in OpenCode, and holds plain settings in Gemini.
  const { mcp } = value;
  if (isRecord(mcp) && !isServerEntry(mcp)) {
    const { servers, ...siblings } = mcp;
    maps.push(servers, Object.fromEntries(Object.entries(siblings).filter(([, entry]) => isServerEntry(entry))));
  }
  if (maps.length > 0) return maps.flatMap(entriesOfMap);
  return isServerEntry(value) ? [withOwnName(value)] : entriesOfMap(value);
}

function entriesOfMap(map: unknown): NamedEntry[] {
  if (Array.isArray(map)) return map.map(withOwnName);
  return isRecord(map) ? Object.entries(map) : [];
}

function withOwnName(entry: unknown): NamedEntry {
  return [isRecord(entry) && typeof entry.name === 'string' ? entry.name : '', entry];
}

function stillNeeded(server: SnippetServer, entry: unknown): string[] {
  const needs: string[] = [];
  // A plain variable in an argument is left alone: some programs fill those in from their own environment.
  const settings = server.type === 'command' ? server.env : [server.url, server.headers];
  const [variable] = EDITOR_VARIABLE.exec(JSON.stringify(server)) ?? VARIABLE.exec(JSON.stringify(settings)) ?? [];
  if (variable) needs.push(`"${server.name}" uses ${variable}, which is not filled in. Put the value there.`);
  if (isRecord(entry) && entry.envFile) {
    needs.push(`"${server.name}" has an "envFile", which is not read. Add its variables to "env".`);
  }
  return needs;
}
