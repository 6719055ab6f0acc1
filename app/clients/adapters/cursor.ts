import { join } from 'node:path';
import { appPlaces, settingsFolder } from '../machine.ts';
import { type ClientAdapter, type ConfigFile, configFiles } from './adapter.ts';

export const cursor: ClientAdapter = {
  id: 'cursor',
  name: 'Cursor',
  syntax: 'json',
  restartHint: 'Restart Cursor if it does not pick up the change by itself.',
  locate: async (machine) => ({
    files: filesIn(machine.homeFolder),
    app: appPlaces(machine, { mac: ['Cursor.app'], windows: ['cursor'], programs: ['cursor'] }),
    settings: [join(machine.homeFolder, '.cursor'), join(settingsFolder(machine), 'Cursor')],
  }),
  projectFiles: async (folder) => filesIn(folder),
};

function filesIn(folder: string): ConfigFile[] {
  return configFiles([join(folder, '.cursor', 'mcp.json')]);
}
