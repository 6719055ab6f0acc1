import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { loginEnvironment, SYSTEM_FOLDERS } from './login-shell.ts';

/** The PATH that the person has in a terminal. An app opened from a desktop or by a client gets far less. */
export async function searchPath(): Promise<string> {
  const shellPath = (await loginEnvironment()).PATH ?? '';
  const own = (process.env.PATH ?? '').split(delimiter);
  const usual =
    process.platform === 'win32'
      ? [join(homedir(), 'AppData', 'Roaming', 'npm'), join(process.env.PROGRAMFILES ?? 'C:\\Program Files', 'nodejs')]
      : [
          '/opt/homebrew/bin',
          ...SYSTEM_FOLDERS,
          ...['.local', '.cargo', '.bun', '.volta'].map((name) => join(homedir(), name, 'bin')),
        ];
  // A folder that the hub was given on purpose, such as a virtual environment, beats the shell's.
  const chosen = own.filter((folder) => !SYSTEM_FOLDERS.includes(folder));
  const folders = [...chosen, ...shellPath.split(delimiter), ...own, ...usual, dirname(process.execPath)];
  return [...new Set(folders.filter(Boolean))].join(delimiter);
}
