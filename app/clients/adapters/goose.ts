import { join } from 'node:path';
import { appPlaces, folderFrom, type Machine, settingsFolder, xdgFolder } from '../machine.ts';
import type { ClientAdapter } from './adapter.ts';

export const goose: ClientAdapter = {
  id: 'goose',
  name: 'Goose',
  syntax: 'yaml',
  restartHint: 'Restart Goose.',
  async locate(machine) {
    const folder = configFolder(machine);
    return {
      files: [{ path: join(folder, 'config.yaml'), maps: [['extensions']], use: 'install' }],
      app: appPlaces(machine, { mac: ['Goose.app'], programs: ['goose'] }),
      settings: [folder],
    };
  },
  entry: (cmd, args) => ({
    launch: { type: 'stdio', cmd, args },
    defaults: { name: 'patchbay', description: 'Every server in Patchbay', enabled: true, timeout: 300 },
    envKey: 'envs',
  }),
};

function configFolder(machine: Machine): string {
  const root = folderFrom(machine, 'GOOSE_PATH_ROOT');
  if (root) return join(root, 'config');
  return machine.platform === 'win32'
    ? join(settingsFolder(machine), 'Block', 'goose', 'config')
    : join(xdgFolder(machine), 'goose');
}
