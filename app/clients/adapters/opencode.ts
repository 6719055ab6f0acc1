import { join } from 'node:path';
import { isRecord } from '../jsonc/syntax.ts';
import { appPlaces, existing, folderFrom, xdgFolder } from '../machine.ts';
import type { ClientAdapter, ConfigFile } from './adapter.ts';

const VERSION_1 = ['mcp'];
const VERSION_2 = ['mcp', 'servers'];

/** One file can mix both versions, so `servers` and `timeout` under `mcp` need not be servers. */
export const opencode: ClientAdapter = {
  id: 'opencode',
  name: 'OpenCode',
  syntax: 'json',
  restartHint: 'Restart OpenCode.',
  async locate(machine) {
    const folder = join(xdgFolder(machine), 'opencode');
    // These add to the usual folder, and do not replace it.
    const [extraFile, extraFolder] = [
      folderFrom(machine, 'OPENCODE_CONFIG'),
      folderFrom(machine, 'OPENCODE_CONFIG_DIR'),
    ];
    const extra = [...(extraFolder ? namesIn(extraFolder) : []), ...(extraFile ? [extraFile] : [])];
    return {
      files: await filesOf([...extra, ...namesIn(folder), join(folder, 'config.json')], join(folder, 'opencode.json')),
      app: [
        ...appPlaces(machine, { mac: ['OpenCode.app'], programs: ['opencode'] }),
        join(machine.homeFolder, '.opencode', 'bin', 'opencode'),
      ],
      settings: [folder, ...extra],
    };
  },
  projectFiles: (folder) =>
    filesOf([...namesIn(folder), ...namesIn(join(folder, '.opencode'))], join(folder, 'opencode.json')),
  entry: (command, args) => ({ launch: { type: 'local', command: [command, ...args] }, envKey: 'environment' }),
  chooseMap(read) {
    const servers = read(VERSION_2);
    const isServerOfThatName =
      isRecord(servers) && (typeof servers.type === 'string' || typeof servers.enabled === 'boolean');
    return isRecord(servers) && !isServerOfThatName ? VERSION_2 : VERSION_1;
  },
};

function namesIn(folder: string): string[] {
  return [join(folder, 'opencode.jsonc'), join(folder, 'opencode.json')];
}

/** OpenCode merges all its files, so one entry is enough: in the first that exists, unless another has it. */
async function filesOf(paths: string[], fallback: string): Promise<ConfigFile[]> {
  const [chosen = fallback] = await existing(paths);
  return [...new Set(paths)].map((path) => ({
    path,
    maps: [VERSION_2, VERSION_1],
    use: path === chosen ? 'install' : 'alternative',
  }));
}
