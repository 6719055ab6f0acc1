import { join } from 'node:path';
import { appPlaces, folderFrom } from '../machine.ts';
import { type ClientAdapter, configFiles } from './adapter.ts';

export const gemini: ClientAdapter = {
  id: 'gemini',
  name: 'Gemini CLI',
  syntax: 'json',
  rejects: 'trailing commas',
  restartHint: 'Restart Gemini CLI. It starts servers only in folders that you trust.',
  async locate(machine) {
    const home = folderFrom(machine, 'GEMINI_CLI_HOME') ?? machine.homeFolder;
    // Another app makes the folder too, so only the file counts.
    return {
      files: configFiles([fileIn(home)]),
      app: appPlaces(machine, { programs: ['gemini'] }),
      settings: [fileIn(home)],
    };
  },
  projectFiles: async (folder) => configFiles([fileIn(folder)]),
  excludes(name, read) {
    const [allowed, excluded] = [read(['mcp', 'allowed']), read(['mcp', 'excluded'])];
    if (Array.isArray(excluded) && excluded.includes(name)) return true;
    return Array.isArray(allowed) && allowed.length > 0 && !allowed.includes(name);
  },
};

function fileIn(folder: string): string {
  return join(folder, '.gemini', 'settings.json');
}
