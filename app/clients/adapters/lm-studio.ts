import { isAbsolute, join } from 'node:path';
import { appPlaces, existing, type Machine } from '../machine.ts';
import { readConfig } from '../storage/config-file.ts';
import { type ClientAdapter, configFiles } from './adapter.ts';

export const lmStudio: ClientAdapter = {
  id: 'lm-studio',
  name: 'LM Studio',
  syntax: 'json',
  restartHint: 'Restart LM Studio, and switch patchbay on among its integrations.',
  async locate(machine) {
    const folder = await homeOf(machine);
    const app = appPlaces(machine, { mac: ['LM Studio.app'], windows: ['LM Studio'], programs: ['lms', 'lm-studio'] });
    return {
      files: configFiles([join(folder, 'mcp.json')]),
      app: [...app, join(folder, 'bin', machine.platform === 'win32' ? 'lms.exe' : 'lms')],
      settings: [folder],
    };
  },
};

async function homeOf({ homeFolder }: Machine): Promise<string> {
  const pointer = await readConfig(join(homeFolder, '.lmstudio-home-pointer')).catch(() => undefined);
  // The path is bare, or quoted as in JSON.
  const pointed = pointer?.text.trim().replace(/^"(.*)"$/, (_, path: string) => path.replaceAll('\\\\', '\\'));
  if (pointed && isAbsolute(pointed)) return pointed;
  const usual = join(homeFolder, '.lmstudio');
  return (await existing([usual, join(homeFolder, '.cache', 'lm-studio')]))[0] ?? usual;
}
