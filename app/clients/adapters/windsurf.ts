import { join } from 'node:path';
import { appPlaces, existingOrFirst, settingsFolder, xdgFolder } from '../machine.ts';
import { type ClientAdapter, configFiles } from './adapter.ts';

/** Windsurf became Devin Desktop. Its two agents, Cascade and Devin Local, each have a file. */
export const windsurf: ClientAdapter = {
  id: 'windsurf',
  name: 'Windsurf',
  syntax: 'json',
  restartHint: "Press Refresh in Windsurf's MCP panel, or restart it.",
  async locate(machine) {
    const { platform, homeFolder } = machine;
    const codeium = join(homeFolder, '.codeium');
    const devin = join(platform === 'win32' ? settingsFolder(machine) : join(homeFolder, '.config'), 'devin');
    const moved = platform === 'win32' ? [] : [join(xdgFolder(machine), 'devin')];
    const folders = [join(codeium, 'windsurf'), devin, ...moved, join(codeium, 'windsurf-next')];
    const inUse = (await existingOrFirst(folders)).map((folder) => join(folder, 'mcp_config.json'));
    return {
      files: configFiles([...inUse, join(devin, 'config.json'), join(codeium, 'mcp_config.json')], inUse),
      app: appPlaces(machine, {
        mac: ['Windsurf.app', 'Devin.app'],
        windows: ['Windsurf'],
        programs: ['windsurf', 'devin-desktop'],
      }),
      settings: folders,
    };
  },
  projectFiles: async (folder) => configFiles([join(folder, '.devin', 'mcp_config.json')]),
  projectHint: "Only Devin Local reads a project's servers. Cascade does not.",
};
