import { join } from 'node:path';
import { appPlaces, contentsOf, existing, existingOrFirst, settingsFolder, windowsLocalFolder } from '../machine.ts';
import { type ClientAdapter, type ClientPlaces, configFiles } from './adapter.ts';

export const claudeDesktop: ClientAdapter = {
  id: 'claude-desktop',
  name: 'Claude Desktop',
  syntax: 'json',
  rejects: 'comments or trailing commas',
  restartHint:
    'Quit Claude Desktop fully, from its tray or menu bar icon too, and open it again. ' +
    'It reads its config only as it starts, and can undo the change while it runs.',
  async locate(machine) {
    const usual = join(settingsFolder(machine), 'Claude');
    const app = appPlaces(machine, { mac: ['Claude.app'], programs: ['claude-desktop'] });
    if (machine.platform === 'darwin') return places([usual], app);
    if (machine.platform === 'win32') {
      const local = windowsLocalFolder(machine);
      const packages = await contentsOf(join(local, 'Packages'), 'Claude_');
      const redirected = packages.map((folder) => join(folder, 'LocalCache', 'Roaming', 'Claude'));
      return places([...redirected, usual], [...packages, join(local, 'AnthropicClaude')]);
    }
    // Not every Linux build is known to follow XDG_CONFIG_HOME, so it counts once Claude has made its folder there.
    return places([...(await existing([usual])), join(machine.homeFolder, '.config', 'Claude')], app);
  },
};

/** Every file that exists is edited. The first is created only when none does, as it could hide the one in use. */
async function places(folders: string[], app: string[]): Promise<ClientPlaces> {
  const paths = folders.map((folder) => join(folder, 'claude_desktop_config.json'));
  return { files: configFiles(await existingOrFirst(paths)), app, settings: folders };
}
