import { UserError } from '../errors.ts';
import { BadEntry } from './snippet/fields.ts';
import { type Entry, entriesInPasted } from './snippet/find-entries.ts';
import { readPastedText } from './snippet/pasted-text.ts';
import { readServer, type SnippetServer } from './snippet/read-server.ts';
import { suggestName } from './snippet/suggest-name.ts';

export interface Snippet {
  servers: SnippetServer[];
  /** One for each entry that was skipped. */
  problems: string[];
}

/** Reads the servers in text from a README or a client's config. Throws when it does not parse or has no entry. */
export function parseSnippet(text: string, client?: string): Snippet {
  const entries = readPastedText(text).flatMap(entriesInPasted);
  if (entries.length === 0) {
    throw new UserError(
      'SNIPPET_EMPTY',
      'The pasted text lists no server.',
      'Paste JSON such as {"mcpServers": {"notes": {"command": "npx", "args": ["notes-mcp"]}}}.',
    );
  }
  return readEntries(entries, client);
}

/** A bad entry costs only itself. */
export function readEntries(entries: Entry[], client?: string): Snippet {
  const servers = new Map<string, SnippetServer>();
  const problems: string[] = [];
  for (const { name, value } of entries) {
    try {
      const server = readServer(name, value, client);
      if (!name.trim()) server.name = suggestName(server);
      if (servers.has(server.name)) throw new BadEntry('an earlier entry has the same name');
      servers.set(server.name, server);
    } catch (error) {
      if (!(error instanceof BadEntry)) throw error;
      problems.push(skipped(name, error.message));
    }
  }
  return { servers: [...servers.values()], problems };
}

export function skipped(name: string, why: string): string {
  return `${name ? `"${name}"` : 'An entry'} was skipped: ${why}.`;
}
