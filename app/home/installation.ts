import { join } from 'node:path';
import type { Launch } from './start-hub.ts';

/** How this copy of Patchbay is installed. The CLI and the desktop app each describe their own. */
export interface Installation {
  /** The built files, in a real folder: child processes cannot run from inside an archive. */
  distFolder: string;
  /** Runs a script as Node would, for as long as this process lives. */
  node: Launch;
  /** The same, by a path that is still there after this process has gone. */
  lastingNode: Launch;
  headless: Launch;
  /** Opens the tray app with no window. Absent where there is none. */
  desktop?: Launch;
}

export function nodeInstallation(distFolder: string): Installation {
  const env = process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : undefined;
  const node = { command: process.execPath, args: [], env };
  return { distFolder, node, lastingNode: node, headless: { ...node, args: [join(distFolder, 'cli.js'), 'serve'] } };
}
