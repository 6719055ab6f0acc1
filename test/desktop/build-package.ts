import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { extractFile, listPackage, statFile } from '@electron/asar';
import { generateAppRunScript } from 'app-builder-lib/out/targets/appimage/appImageUtil.js';
import { ROOT } from '../support/hub.ts';
import { writeFakeBinary } from './fake/binary.ts';

export const EXECUTABLE = 'patchbay-desktop';

/** Has electron-builder make the Linux folder around the fake binary, inside `scratch`. It downloads nothing. */
export async function buildPackage(scratch: string): Promise<string> {
  const stub = join(scratch, 'stub');
  mkdirSync(join(stub, 'resources'), { recursive: true });
  writeFileSync(join(stub, 'version'), '45.0.0');
  writeFakeBinary(stub);
  const output = join(scratch, 'release');
  const args = [
    '--linux',
    'dir',
    '--x64',
    '--publish=never',
    `-c.electronDist=${stub}`,
    `-c.directories.output=${output}`,
  ];
  // Both it and the npm that it runs would otherwise look for updates of themselves.
  const offline = { NO_UPDATE_NOTIFIER: '1', npm_config_update_notifier: 'false', npm_config_offline: 'true' };
  await promisify(execFile)(process.execPath, [join(ROOT, 'node_modules/electron-builder/cli.js'), ...args], {
    cwd: ROOT,
    env: { PATH: process.env.PATH, HOME: scratch, ...offline },
  });
  const folder = join(scratch, "Zoë's Patchbay");
  renameSync(join(output, 'linux-unpacked'), folder);
  return folder;
}

/** The files that are in the archive itself, not unpacked beside it. */
export function packedFiles(folder: string): string[] {
  const archive = join(folder, 'resources/app.asar');
  return listPackage(archive, { isPack: false })
    .map((path) => path.slice(1))
    .filter((path) => {
      const entry = statFile(archive, path);
      return !('files' in entry) && !entry.unpacked;
    });
}

/** Copies the folder with its archive as a folder, since only the real Electron reads from inside one. */
export function withArchiveOpened(folder: string, copy: string): string {
  cpSync(folder, copy, { recursive: true });
  const opened = join(copy, 'resources/app.asar');
  rmSync(opened);
  for (const path of packedFiles(folder)) {
    mkdirSync(dirname(join(opened, path)), { recursive: true });
    writeFileSync(join(opened, path), extractFile(join(folder, 'resources/app.asar'), path));
  }
  symlinkSync('../app.asar.unpacked/node_modules', join(opened, 'node_modules'));
  return copy;
}

/**
 * Writes a script that acts as an AppImage of `folder`: each run sees the files at a new path, which goes when the run
 * ends. The start script is electron-builder's own, and finds no user namespaces, as on Ubuntu 24.04.
 */
export function writeFakeAppImage(folder: string, path: string): string {
  writeFileSync(join(folder, 'AppRun'), generateAppRunScript({ ExecutableName: EXECUTABLE }), { mode: 0o755 });
  writeFileSync(join(folder, 'unshare'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  const lines = [
    '#!/bin/sh',
    `export APPIMAGE="$0" APPDIR="${dirname(path)}/mount-$$"`,
    `/bin/cp -al "${folder}" "$APPDIR"`,
    `(while /bin/grep -qs '^State:.[^Z]' /proc/$$/status; do /bin/sleep 0.2; done; /bin/rm -rf "$APPDIR") </dev/null >/dev/null 2>&1 &`,
    'exec "$APPDIR/AppRun" "$@"',
  ];
  writeFileSync(path, `${lines.join('\n')}\n`, { mode: 0o755 });
  return path;
}
