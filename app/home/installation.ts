import { basename, dirname, join, relative } from 'node:path';
import type { Launch } from './start-hub.ts';

/** How this copy of Patchbay is installed. */
export interface Installation {
  /** The built files, in a real folder: child processes cannot run from inside an archive. */
  distFolder: string;
  /** Runs a script as Node would, for as long as this process lives. */
  node: Launch;
  /** The same, by a path that is still there after this process has gone. */
  lastingNode: Launch;
  /** The `patchbay` command. */
  cli: Launch;
  headless: Launch;
  /** Opens the tray app with no window. Absent where there is none. */
  desktop?: Launch;
}

/** The program that is running: Node, or Electron in either of its modes. */
export interface Runtime {
  execPath: string;
  env: NodeJS.ProcessEnv;
  versions: { node?: string; electron?: string };
}

/** Has the tray app start without its window. */
export const HIDDEN_FLAG = '--hidden';

const ARCHIVE = 'app.asar';
const UNPACKED = `${ARCHIVE}.unpacked`;

/**
 * An AppImage is mounted at a new path for each run, so this finds the script from inside that run. The image's own
 * start script may put --no-sandbox first, which Node refuses. It does not if the flag is there already, so the flag
 * goes where Node ignores it, and is dropped again.
 */
const RUN_IN_APP_IMAGE = [
  '-e',
  [
    'const script = require("path").resolve(process.execPath, "..", process.argv[2])',
    'process.argv.splice(1, 2, script)',
    'import(require("url").pathToFileURL(script))',
  ].join('; '),
  '--',
  '--no-sandbox',
];

/** `codeFolder` is the dist folder as the running code sees it, which may be inside the desktop app's archive. */
export function findInstallation(codeFolder: string, { execPath, env, versions }: Runtime = process): Installation {
  const root = dirname(codeFolder);
  const isPackaged = [ARCHIVE, UNPACKED].includes(basename(root));
  const distFolder = isPackaged ? join(dirname(root), UNPACKED, basename(codeFolder)) : codeFolder;
  const node = { command: execPath, args: [], env: versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : undefined };
  // A client that is an AppImage itself passes its own variables on.
  const appImage = isPackaged && env.APPDIR && execPath.startsWith(`${env.APPDIR}/`) ? env.APPIMAGE : undefined;
  const lastingNode = appImage ? { ...node, command: appImage, args: RUN_IN_APP_IMAGE } : node;
  const script = join(appImage ? relative(dirname(execPath), distFolder) : distFolder, 'cli.js');
  const cli = { ...lastingNode, args: [...lastingNode.args, script] };
  const desktop = { command: lastingNode.command, args: isPackaged ? [HIDDEN_FLAG] : [root, HIDDEN_FLAG] };
  return {
    distFolder,
    node,
    lastingNode,
    cli,
    headless: { ...cli, args: [...cli.args, 'serve'] },
    desktop: versions.electron ? desktop : undefined,
  };
}
