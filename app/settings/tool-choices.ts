import type { ServerSettings, Settings } from './schema.ts';

export type ToolChoices = Pick<ServerSettings, 'disabledTools' | 'onlyTools' | 'tunings'>;

/** Where a draft of the settings keeps the switches and tunings of one server's tools, be it the hub's own or not. */
export function toolChoicesIn({ servers, ownServers }: Settings, id: string): ToolChoices {
  const found = [...servers, ...ownServers].find((server) => server.id === id);
  if (found) return found;
  const fresh = { id, disabledTools: [], tunings: [] };
  ownServers.push(fresh);
  return fresh;
}
