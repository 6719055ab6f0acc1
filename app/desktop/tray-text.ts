import type { Approval } from '../policy/approvals.ts';

const NAME_LENGTH = 40;
const MOST_ARGUMENTS = 6;
const ARGUMENT_LENGTH = 60;
const UNSEEN = /[\p{C}\p{Default_Ignorable_Code_Point}\u2800]|[^\S ]| {2}/u;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Makes untrusted text one short line that cannot reorder the text around it. */
export function plain(text: string, most = NAME_LENGTH): string {
  const line = text
    .slice(0, 1000)
    .toWellFormed()
    .replace(/\p{Bidi_Control}/gu, '')
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
  const characters = [...line];
  return characters.length > most
    ? `${characters
        .slice(0, most - 1)
        .join('')
        .trimEnd()}…`
    : line;
}

export function describeRequest({ client, tool }: Approval): string {
  return `${plain(client)} wants to call ${plain(tool, 45)}`;
}

/** A line for each argument. Undefined unless a few short lines show exactly what is asked, and by whom. */
export function exactArguments({ client, arguments: given }: Approval): string[] | undefined {
  const entries = Object.entries(given as object);
  if (entries.length > MOST_ARGUMENTS || plain(client) !== client || UNSEEN.test(client)) return undefined;
  const lines = entries.map(
    ([name, value]) => `${/^[\w.-]+$/.test(name) ? name : JSON.stringify(name)}: ${JSON.stringify(value)}`,
  );
  if (lines.some((line) => line.length > ARGUMENT_LENGTH || UNSEEN.test(line))) return undefined;
  return lines.length > 0 ? lines : ['No arguments'];
}
