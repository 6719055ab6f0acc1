import { join } from 'node:path';
import { appPlaces, folderFrom } from '../machine.ts';
import type { ClientAdapter, ConfigFile } from './adapter.ts';

export const codex: ClientAdapter = {
  id: 'codex',
  name: 'Codex',
  syntax: 'toml',
  restartHint: 'Restart Codex.',
  async locate(machine) {
    const folder = folderFrom(machine, 'CODEX_HOME') ?? join(machine.homeFolder, '.codex');
    return {
      files: filesIn(folder),
      app: appPlaces(machine, { mac: ['Codex.app'], programs: ['codex'] }),
      settings: [folder],
    };
  },
  projectFiles: async (folder) => filesIn(join(folder, '.codex')),
  projectHint: 'Codex reads this file only in a project that you have marked as trusted.',
};

function filesIn(folder: string): ConfigFile[] {
  return [{ path: join(folder, 'config.toml'), maps: [['mcp_servers']], use: 'install' }];
}
