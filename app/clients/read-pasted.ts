import { UserError } from '../errors.ts';
import { looksSecret } from '../secrets/looks-secret.ts';
import type { ServerSource } from '../settings/schema.ts';
import { isReservedId } from '../upstream/check-server.ts';
import { splitCommandLine } from './snippet/command-line.ts';
import { parseSnippet } from './snippet.ts';

const LONGEST_ID = 36;

export interface PastedServer {
  /** Valid, and not in use. */
  id: string;
  enabled: boolean;
  source: Exclude<ServerSource, { type: 'bundled' }>;
  /** The variables or headers whose values would go to the keychain. */
  secretKeys: string[];
}

/** Reads a command line, a URL or a JSON snippet into servers that could be added. */
export function readPasted(text: string, takenIds: string[]): { servers: PastedServer[]; problems: string[] } {
  const { servers, problems } = parseSnippet(asSnippet(text.trim()));
  const taken = takenIds.map((id) => id.toLowerCase());
  return {
    problems,
    servers: servers.map(({ name, enabled, ...source }) => {
      const id = freeId(name, taken);
      taken.push(id.toLowerCase());
      const values = Object.entries(source.type === 'url' ? source.headers : source.env);
      return { id, enabled, source, secretKeys: values.filter((entry) => looksSecret(...entry)).map(([key]) => key) };
    }),
  };
}

function asSnippet(text: string): string {
  if (/^(?:[{[]|```|\/\/|\/\*|"[^"\n]*"\s*:)/.test(text) || text === '') return text;
  if (/^https?:\/\/\S+$/i.test(text)) return JSON.stringify({ url: text });
  const words = commandWords(text);
  const isAssignment = (word: string): boolean => /^[A-Za-z_]\w*=/.test(word);
  const start = words.findIndex((word) => !isAssignment(word));
  if (start === -1)
    throw new UserError('BAD_COMMAND', 'That sets variables but names no program.', 'Add the command after them.');
  const env = Object.fromEntries(words.slice(0, start).map((word) => word.split(/=(.*)/s, 2)));
  return JSON.stringify({ command: words[start], args: words.slice(start + 1), env });
}

/** READMEs put a prompt before a command, and break long ones with backslashes. */
function commandWords(text: string): string[] {
  try {
    return splitCommandLine(text.replace(/^[$>] +/, '').replace(/\s\\\r?\n/g, ' '));
  } catch {
    throw new UserError('BAD_COMMAND', 'The command has a quote that is never closed.', 'Close it and try again.');
  }
}

function freeId(name: string, taken: string[]): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w-]+/g, '-');
  const base =
    plain
      .replace(/^[^A-Za-z]+/, '')
      .slice(0, LONGEST_ID)
      .replace(/-+$/, '') || 'server';
  let id = base;
  for (let count = 2; taken.includes(id.toLowerCase()) || isReservedId(id); count++) id = `${base}-${count}`;
  return id;
}
