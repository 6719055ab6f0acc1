import { join } from 'node:path';
import { type Home, homeAt } from '../home/home.ts';
import { findInstallation, type Installation, type Runtime } from '../home/installation.ts';
import type { ElectronApi } from './electron.ts';

/** Names the home where no environment can, as in a login item. */
export const HOME_FLAG = '--home=';

/** What the desktop app needs to know of its process. */
export interface Host extends Runtime {
  platform: NodeJS.Platform;
  argv: string[];
  userFolder: string;
  /** Where the main bundle is. */
  codeFolder: string;
}

/** What every part of the desktop app is given. */
export interface Shell extends Host {
  electron: ElectronApi;
  home: Home;
  hasUsualHome: boolean;
  installation: Installation;
  iconFolder: string;
}

export function createShell(electron: ElectronApi, host: Host): Shell {
  const usual = homeAt(join(host.userFolder, '.patchbay'));
  const named = host.argv.find((word) => word.startsWith(HOME_FLAG))?.slice(HOME_FLAG.length);
  const home = homeAt(named || host.env.PATCHBAY_HOME || usual.root);
  const installation = findInstallation(host.codeFolder, host);
  const iconFolder = join(installation.distFolder, '..', 'resources', 'icons');
  return { ...host, electron, home, hasUsualHome: home.root === usual.root, installation, iconFolder };
}
