import type { JsonObject } from '../../protocol/messages.ts';

/** A `note` is no fault: it depends on how a client is set up, or costs little. */
export type Level = 'rejected' | 'cut' | 'missing' | 'note';

/** What a server lists, exactly as it gave it. */
export interface Definitions {
  server: string;
  instructions: string | undefined;
  tools: JsonObject[];
}

export interface Place {
  /** Null for the server as a whole. */
  tool: string | null;
  detail?: string;
}

export interface Rule {
  id: string;
  level: Level;
  /** The ids of the clients that object. Empty where all or most do. */
  clients: string[];
  problem: string;
  fix: string;
  find(definitions: Definitions): Place[];
}

/** `find` gives true, or words that say where in the tool the fault is. */
export function inEachTool(find: (tool: JsonObject, server: string) => boolean | string | string[]): Rule['find'] {
  return ({ server, tools }) =>
    tools.flatMap((tool) => {
      const found = find(tool, server);
      const detail = typeof found === 'boolean' ? undefined : [found].flat().join(', ');
      return found === true || detail ? [{ tool: nameOf(tool), detail }] : [];
    });
}

export function inServer(find: (definitions: Definitions) => string | false): Rule['find'] {
  return (definitions) => {
    const detail = find(definitions);
    return detail ? [{ tool: null, detail }] : [];
  };
}

export function nameOf({ name }: JsonObject): string {
  return typeof name === 'string' ? name : '';
}
