import { join } from 'node:path';
import { type Machine, macAppPlaces, placesOnPath, settingsFolder, windowsLocalFolder } from '../machine.ts';
import type { ClientAdapter } from './adapter.ts';

export const cursor: ClientAdapter = {
  id: 'cursor',
  name: 'Cursor',
  serversPath: ['mcpServers'],
  strictJson: false,
  restartHint: 'Restart Cursor if it does not pick up the change by itself.',
  locate: async (machine) => ({
    configFiles: [join(machine.homeFolder, '.cursor', 'mcp.json')],
    app: [...appPlaces(machine), ...placesOnPath(machine, 'cursor')],
    settings: [join(machine.homeFolder, '.cursor'), join(settingsFolder(machine), 'Cursor')],
  }),
};

function appPlaces(machine: Machine): string[] {
  if (machine.platform === 'darwin') return macAppPlaces(machine, 'Cursor.app');
  return machine.platform === 'win32' ? [join(windowsLocalFolder(machine), 'Programs', 'cursor')] : [];
}
