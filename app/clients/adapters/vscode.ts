import { join } from 'node:path';
import { appPlaces, contentsOf, existingOrFirst, folderFrom, settingsFolder } from '../machine.ts';
import { type ClientAdapter, type ConfigFile, MCP_SERVERS } from './adapter.ts';

export const vscode: ClientAdapter = {
  id: 'vscode',
  name: 'VS Code',
  syntax: 'json',
  restartHint: 'In VS Code, run "MCP: List Servers" and start or restart patchbay. It may ask you to trust it.',
  async locate(machine) {
    const editions = ['Code', 'Code - Insiders'].map((name) => join(settingsFolder(machine), name, 'User'));
    const inUse = await existingOrFirst(editions);
    const profiles = await Promise.all(inUse.map((folder) => contentsOf(join(folder, 'profiles'))));
    const copilot = folderFrom(machine, 'COPILOT_HOME') ?? join(machine.homeFolder, '.copilot');
    return {
      files: [
        ...inUse.flatMap((folder) => filesIn(folder, 'install')),
        portable(join(copilot, 'mcp-config.json')),
        ...profiles.flat().flatMap((folder) => filesIn(folder, 'import')),
      ],
      app: appPlaces(machine, {
        mac: ['Visual Studio Code.app', 'Visual Studio Code - Insiders.app'],
        windows: ['Microsoft VS Code', 'Microsoft VS Code Insiders'],
        programs: ['code', 'code-insiders'],
      }),
      settings: editions,
    };
  },
  projectFiles: async (folder) => [...filesIn(join(folder, '.vscode'), 'install'), portable(join(folder, '.mcp.json'))],
  entry: (command, args, [root]) => ({
    launch: { type: 'stdio', command, args },
    defaults: root === 'mcpServers' ? { tools: ['*'] } : {},
  }),
};

/** The editor's own file, which old and new versions read, and the oldest form, inside its settings. */
function filesIn(folder: string, use: ConfigFile['use']): ConfigFile[] {
  return [
    { path: join(folder, 'mcp.json'), maps: [['servers']], use },
    { path: join(folder, 'settings.json'), maps: [['mcp', 'servers']], use: 'import' },
  ];
}

/** Newer versions migrate entries to this file, which other clients share. */
function portable(path: string): ConfigFile {
  return { path, maps: MCP_SERVERS, use: 'alternative' };
}
