import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeText } from '../../servers/kit/files/json-file.ts';
import { messageOf, UserError } from '../errors.ts';
import type { Shell } from './shell.ts';

/** How desktops mark an entry that the person has switched off. */
const SWITCHED_OFF = /^(Hidden\s*=\s*true|X-GNOME-Autostart-enabled\s*=\s*false)\s*$/m;

/** Linux has no API for login items: desktops run the entries in the user's autostart folder. */
export function autostartFile(
  { env, userFolder, home }: Shell,
  command: string[],
): { isOn(): boolean; set(on: boolean): void } {
  const path = join(env.XDG_CONFIG_HOME || join(userFolder, '.config'), 'autostart', 'patchbay.desktop');
  const owner = `X-Patchbay-Home=${escapeValue(home.root)}`;
  const entry = [
    '[Desktop Entry]',
    'Type=Application',
    'Name=Patchbay',
    `Exec=${escapeValue(command.map(quoteArgument).join(' '))}`,
    'Terminal=false',
    owner,
    '',
  ];
  return {
    isOn() {
      try {
        const text = readFileSync(path, 'utf8');
        return text.split(/\r?\n/).includes(owner) && !SWITCHED_OFF.test(text);
      } catch {
        return false;
      }
    },
    set(on) {
      try {
        if (on) mkdirSync(dirname(path), { recursive: true });
        else rmSync(path, { force: true });
      } catch (error) {
        throw new UserError(
          'FILE_UNWRITABLE',
          `${path} cannot be changed: ${messageOf(error)}.`,
          'Check that its folder is writable, then try again.',
        );
      }
      if (on) writeText(path, entry.join('\n'));
    },
  };
}

function quoteArgument(word: string): string {
  return `"${word.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"`;
}

/** A desktop reads these escapes first, and the quotes of Exec after them. */
function escapeValue(text: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
}
