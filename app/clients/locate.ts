import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { UserError } from '../errors.ts';
import type { ClientAdapter, ConfigFile } from './adapters/adapter.ts';
import type { ClientConfig } from './client-config.ts';
import { existing, type Machine } from './machine.ts';

export type Presence = 'found' | 'settings-only' | 'not-found';

/** Whether a client is on the machine, and its files for the user or for a project. */
export async function locate(
  client: ClientAdapter,
  machine: Machine,
  project: string | null,
): Promise<{ presence: Presence; files: ConfigFile[] }> {
  const { files, app, settings } = await client.locate(machine);
  const [apps, folders] = await Promise.all([existing(app), existing(settings)]);
  const presence = apps.length > 0 ? 'found' : folders.length > 0 ? 'settings-only' : 'not-found';
  if (project === null) return { presence, files };
  if (client.projectFiles) return { presence, files: await client.projectFiles(project, machine) };
  throw new UserError(
    'NO_PROJECT_CONFIG',
    `${client.name} has no config for a single project.`,
    'Leave the project out, to use its config for all of them.',
  );
}

/** The folder's real path, so that one project has one name. */
export async function projectFolder(given: string, { homeFolder }: Machine): Promise<string> {
  const path = /^~(?:$|[\\/])/.test(given) ? join(homeFolder, given.slice(1)) : given;
  if (!isAbsolute(path))
    throw new UserError(
      'NO_SUCH_FOLDER',
      `"${given}" is not a full path.`,
      "Give the whole path of the project's folder.",
    );
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) return realpath(path);
  throw new UserError(
    'NO_SUCH_FOLDER',
    `${path} ${stats ? 'is not a folder' : 'does not exist'}.`,
    "Give the project's folder.",
  );
}

/** The files that should hold the entry. Where the client has moved it, no second one is added. */
export async function targetsAmong(configs: ClientConfig[]): Promise<ClientConfig[]> {
  const usual = configs.filter(({ use }) => use === 'install');
  const moved = await holdingEntry(configs.filter(({ use }) => use === 'alternative'));
  return moved.length > 0 ? [...(await holdingEntry(usual)), ...moved] : usual;
}

export async function holdingEntry(configs: ClientConfig[]): Promise<ClientConfig[]> {
  const holds = await Promise.all(configs.map((config) => config.holdsEntry()));
  return configs.filter((_, index) => holds[index]);
}
