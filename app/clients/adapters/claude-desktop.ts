import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { existing, macAppPlaces, placesOnPath, settingsFolder, windowsLocalFolder } from '../machine.ts';
import type { ClientAdapter, ClientPlaces } from './adapter.ts';

export const claudeDesktop: ClientAdapter = {
  id: 'claude-desktop',
  name: 'Claude Desktop',
  serversPath: ['mcpServers'],
  strictJson: true,
  restartHint:
    'Quit Claude Desktop fully, from its tray or menu bar icon too, and open it again. ' +
    'It reads its config only as it starts, and can undo the change while it runs.',
  async locate(machine) {
    const usual = join(settingsFolder(machine), 'Claude');
    if (machine.platform === 'darwin') return places([usual], macAppPlaces(machine, 'Claude.app'));
    if (machine.platform === 'win32') {
      const local = windowsLocalFolder(machine);
      const packages = await msixPackages(join(local, 'Packages'));
      const redirected = packages.map((folder) => join(folder, 'LocalCache', 'Roaming', 'Claude'));
      return places([...redirected, usual], [...packages, join(local, 'AnthropicClaude')]);
    }
    // Not every Linux build is known to follow XDG_CONFIG_HOME, so it counts once Claude has made its folder there.
    const folders = new Set([...(await existing([usual])), join(machine.homeFolder, '.config', 'Claude')]);
    return places([...folders], placesOnPath(machine, 'claude-desktop'));
  },
};

async function msixPackages(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => name.startsWith('Claude_'))
    .sort()
    .map((name) => join(folder, name));
}

/** Every file that exists is edited. The first is created only when none does, as it could hide the one in use. */
async function places(folders: string[], app: string[]): Promise<ClientPlaces> {
  const candidates = folders.map((folder) => join(folder, 'claude_desktop_config.json'));
  const present = await existing(candidates);
  return { configFiles: present.length > 0 ? present : candidates.slice(0, 1), app, settings: folders };
}
