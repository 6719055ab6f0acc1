import { valueAt } from '../editors/editor.ts';
import { isRecord } from '../jsonc/syntax.ts';
import { isServerEntry } from './read-server.ts';

export interface Entry {
  /** Empty where the text gives none. */
  name: string;
  value: unknown;
  /** The keys of each map that has this name. The first counts, and hides the others. */
  maps: string[][];
}

/** Where one client or another keeps its servers. */
export const KNOWN_MAPS = [
  ['mcpServers'],
  ['servers'],
  ['context_servers'],
  ['mcp_servers'],
  ['mcp', 'servers'],
  ['mcp.servers'],
  ['mcp'],
  ['extensions'],
];

/** The entries of those `maps` that `root` has. */
export function entriesIn(root: unknown, maps: string[][]): Entry[] {
  const found: Entry[] = [];
  const byName = new Map<string, Entry>();
  for (const path of maps) {
    const map = valueAt(root, path);
    if (Array.isArray(map)) found.push(...map.filter(isRecord).map(withOwnName));
    // In OpenCode, `mcp.servers` can also be a server of that name.
    if (!isRecord(map) || (path[0] === 'mcp' && path.length > 1 && isServerEntry(map))) continue;
    for (const [name, value] of Object.entries(map)) {
      if (isSetting(path, name, value)) continue;
      const entry = byName.get(name) ?? { name, value, maps: [] };
      if (entry.maps.push(path) === 1) found.push(entry);
      byName.set(name, entry);
    }
  }
  return found;
}

/** Pasted text may also be a map of servers alone, a list of them, or one entry. */
export function entriesInPasted(root: unknown): Entry[] {
  if (Array.isArray(root)) return root.map(withOwnName);
  if (isServerEntry(root)) return [withOwnName(root)];
  return entriesIn(root, mapsIn(root).length > 0 ? KNOWN_MAPS : [[]]);
}

/** Those of `maps` that `root` has, if only as null. */
export function mapsIn(root: unknown, maps = KNOWN_MAPS): string[][] {
  return maps.filter((path) => valueAt(root, path) !== undefined && !isServerEntry(valueAt(root, path)));
}

/** `mcp` holds servers in OpenCode and `extensions` in Goose, but both hold plain settings elsewhere. */
function isSetting([root, inner]: string[], name: string, value: unknown): boolean {
  if ((root !== 'mcp' && root !== 'extensions') || inner !== undefined || isServerEntry(value)) return false;
  return !isRecord(value) || name === 'servers' || !('type' in value || 'enabled' in value);
}

function withOwnName(value: unknown): Entry {
  return { name: isRecord(value) && typeof value.name === 'string' ? value.name : '', value, maps: [] };
}
