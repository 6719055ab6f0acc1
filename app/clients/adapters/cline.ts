import { join } from 'node:path';
import { appPlaces, contentsOf, existing, folderFrom, settingsFolder } from '../machine.ts';
import { type ClientAdapter, configFiles } from './adapter.ts';

const EXTENSION = 'saoudrizwan.claude-dev';
const FILE = join('settings', 'cline_mcp_settings.json');

export const cline: ClientAdapter = {
  id: 'cline',
  name: 'Cline',
  syntax: 'json',
  rejects: 'comments or trailing commas',
  restartHint: 'Cline picks up the change by itself, or when it next starts.',
  async locate(machine) {
    const root = folderFrom(machine, 'CLINE_DIR') ?? join(machine.homeFolder, '.cline');
    const data = folderFrom(machine, 'CLINE_DATA_DIR') ?? join(root, 'data');
    const current = folderFrom(machine, 'CLINE_MCP_SETTINGS_PATH') ?? join(data, FILE);
    const storage = ['Code', 'Code - Insiders', 'Cursor'].map((host) =>
      join(settingsFolder(machine), host, 'User', 'globalStorage', EXTENSION),
    );
    // Version 4 copies an older version's file once, and ignores it from then on.
    const isCurrent =
      current !== join(machine.homeFolder, '.cline', 'data', FILE) || (await existing([current])).length > 0;
    const older = storage.map((folder) => join(folder, FILE));
    const olderInUse = isCurrent ? [] : (await existing(storage)).map((folder) => join(folder, FILE));
    const extensions = await Promise.all(
      ['.vscode', '.vscode-insiders', '.cursor'].map((host) =>
        contentsOf(join(machine.homeFolder, host, 'extensions'), `${EXTENSION}-`),
      ),
    );
    return {
      files: configFiles([current, ...older], olderInUse.length > 0 ? olderInUse : [current]),
      app: [...extensions.flat(), ...appPlaces(machine, { programs: ['cline'] })],
      settings: [root, current, ...storage],
    };
  },
  // In seconds. Without it, some versions give a server three to start.
  entry: (command, args) => ({ launch: { command, args }, defaults: { timeout: 300 } }),
};
