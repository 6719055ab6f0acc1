import { access } from 'node:fs/promises';
import { delimiter, isAbsolute, join } from 'node:path';

/** What decides where a client keeps its files. */
export interface Machine {
  platform: NodeJS.Platform;
  homeFolder: string;
  env: NodeJS.ProcessEnv;
}

/** Where desktop apps keep their settings. */
export function settingsFolder(machine: Machine): string {
  const { platform, homeFolder } = machine;
  if (platform === 'darwin') return join(homeFolder, 'Library', 'Application Support');
  if (platform === 'win32') return folderFrom(machine, 'APPDATA') ?? join(homeFolder, 'AppData', 'Roaming');
  return folderFrom(machine, 'XDG_CONFIG_HOME') ?? join(homeFolder, '.config');
}

export function windowsLocalFolder(machine: Machine): string {
  return folderFrom(machine, 'LOCALAPPDATA') ?? join(machine.homeFolder, 'AppData', 'Local');
}

export function macAppPlaces({ homeFolder }: Machine, bundle: string): string[] {
  return [join('/Applications', bundle), join(homeFolder, 'Applications', bundle)];
}

/** Every place where PATH would find `program`. */
export function placesOnPath(machine: Machine, program: string): string[] {
  const names = machine.platform === 'win32' ? [`${program}.exe`, `${program}.cmd`] : [program];
  const folders = (variable(machine, 'PATH') ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => names.map((name) => join(folder, name)));
}

/** Those of `paths` that exist, in their order. */
export async function existing(paths: string[]): Promise<string[]> {
  const checks = await Promise.allSettled(paths.map((path) => access(path)));
  return paths.filter((_, index) => checks[index]?.status === 'fulfilled');
}

function folderFrom(machine: Machine, name: string): string | undefined {
  const folder = variable(machine, name);
  return folder && isAbsolute(folder) ? folder : undefined;
}

function variable({ platform, env }: Machine, name: string): string | undefined {
  // Windows ignores the case of names, but a copy of its environment does not.
  return platform === 'win32' ? Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1] : env[name];
}
