import { access, readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { loginEnvironment } from '../upstream/processes/login-shell.ts';

/** What decides where a client keeps its files. */
export interface Machine {
  platform: NodeJS.Platform;
  homeFolder: string;
  env: NodeJS.ProcessEnv;
}

/** A command's own surroundings. Overrides such as CODEX_HOME live in a shell profile, which the hub may lack. */
export type Terminal = Omit<Machine, 'platform'>;

/** The machine as a command's terminal sees it, or else as the login shell does. */
export async function machineFor(terminal?: Terminal): Promise<Machine> {
  return { platform: process.platform, ...(terminal ?? { homeFolder: homedir(), env: await loginEnvironment() }) };
}

/** Where desktop apps keep their settings. */
export function settingsFolder(machine: Machine): string {
  const { platform, homeFolder } = machine;
  if (platform === 'darwin') return join(homeFolder, 'Library', 'Application Support');
  if (platform === 'win32') return folderFrom(machine, 'APPDATA') ?? join(homeFolder, 'AppData', 'Roaming');
  return xdgFolder(machine);
}

export function xdgFolder(machine: Machine): string {
  return folderFrom(machine, 'XDG_CONFIG_HOME') ?? join(machine.homeFolder, '.config');
}

export function windowsLocalFolder(machine: Machine): string {
  return folderFrom(machine, 'LOCALAPPDATA') ?? join(machine.homeFolder, 'AppData', 'Local');
}

interface AppNames {
  /** Bundles in an Applications folder. */
  mac?: string[];
  /** Folders under `%LOCALAPPDATA%\Programs`. */
  windows?: string[];
  programs: string[];
}

/** Every place where an app of these names would be. */
export function appPlaces(machine: Machine, { mac = [], windows = [], programs }: AppNames): string[] {
  const { platform, homeFolder } = machine;
  const places = programs.flatMap((name) => [...placesOnPath(machine, name), join(homeFolder, '.local', 'bin', name)]);
  if (platform === 'win32')
    return [...places, ...windows.map((name) => join(windowsLocalFolder(machine), 'Programs', name))];
  if (platform !== 'darwin') return places;
  return [...places, ...mac.flatMap((name) => [join('/Applications', name), join(homeFolder, 'Applications', name)])];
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

/** Those of `paths` that exist, or else the first. */
export async function existingOrFirst(paths: string[]): Promise<string[]> {
  const present = await existing(paths);
  return present.length > 0 ? present : paths.slice(0, 1);
}

/** What is in `folder`, in order of name. Nothing if it cannot be read. */
export async function contentsOf(folder: string, namePrefix = ''): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => name.startsWith(namePrefix))
    .sort()
    .map((name) => join(folder, name));
}

/** The path in a variable. A relative one is ignored: it would depend on where the client starts. */
export function folderFrom(machine: Machine, name: string): string | undefined {
  const folder = variable(machine, name);
  return folder && isAbsolute(folder) ? folder : undefined;
}

function variable({ platform, env }: Machine, name: string): string | undefined {
  // Windows ignores the case of names, but a copy of its environment does not.
  return platform === 'win32' ? Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1] : env[name];
}
