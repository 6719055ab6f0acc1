import { defaultHome } from '../home/home.ts';
import { findInstallation } from '../home/installation.ts';

export const home = defaultHome();

// The build puts every part of the CLI in one folder.
export const installation = findInstallation(import.meta.dirname);

/** Aborts at Ctrl-C, or when the process is told to end. Without it, those end the command at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(name, () => controller.abort());
  return controller.signal;
}
