import { join } from 'node:path';
import { appPlaces, existingOrFirst, type Machine, settingsFolder, xdgFolder } from '../machine.ts';
import type { ClientAdapter, ConfigFile } from './adapter.ts';

export const zed: ClientAdapter = {
  id: 'zed',
  name: 'Zed',
  syntax: 'json',
  restartHint: 'Restart Zed if it does not pick up the change by itself.',
  async locate(machine) {
    const folders = await existingOrFirst(settingsFolders(machine));
    return {
      files: folders.map(fileIn),
      app: appPlaces(machine, { mac: ['Zed.app'], windows: ['Zed'], programs: ['zed', 'zeditor'] }),
      settings: folders,
    };
  },
  projectFiles: async (folder) => [fileIn(join(folder, '.zed'))],
};

function settingsFolders(machine: Machine): string[] {
  const { platform, homeFolder } = machine;
  if (platform === 'win32') return [join(settingsFolder(machine), 'Zed')];
  // Application Support holds Zed's data, and no settings.
  if (platform === 'darwin') return [join(homeFolder, '.config', 'zed')];
  return [join(xdgFolder(machine), 'zed'), join(homeFolder, '.var', 'app', 'dev.zed.Zed', 'config', 'zed')];
}

function fileIn(folder: string): ConfigFile {
  return { path: join(folder, 'settings.json'), maps: [['context_servers']], use: 'install' };
}
