import { UserError } from '../errors.ts';
import type { OwnSource } from '../upstream/move-secrets.ts';
import { missingValue } from '../upstream/placeholders.ts';
import { splitCommandLine } from './snippet/command-line.ts';
import { freeId } from './snippet/free-id.ts';
import { syntaxOf } from './snippet/pasted-text.ts';
import type { CarriedOptions } from './snippet/read-extras.ts';
import { resolveServer } from './snippet/resolve-server.ts';
import { parseSnippet, type Snippet } from './snippet.ts';

export interface PastedServer {
  /** Valid, and not in use. */
  id: string;
  enabled: boolean;
  source: OwnSource;
  /** What would go to the keychain, for the form's hidden fields. A value that the text lacks is empty. */
  secrets: Record<string, string>;
  options: CarriedOptions;
}

/** Reads a command line, a URL or a piece of any client's config. */
export function parsePasted(text: string, client?: string): Snippet {
  return parseSnippet(asSnippet(text), client);
}

/** Reads pasted text into servers for a form. It goes back to the page, so it holds nothing but what was pasted. */
export function readPasted(text: string, takenIds: string[]): { servers: PastedServer[]; problems: string[] } {
  const snippet = parsePasted(text);
  const problems = [...snippet.problems];
  const taken = [...takenIds];
  const servers = snippet.servers.map((server) => {
    const { name, enabled, source, secrets, options, needs } = resolveServer(server, {});
    const values = source.type === 'url' ? source.headers : source.env;
    for (const need of needs) {
      problems.push(`"${name}" needs a value for ${need.name}. ${need.reason}`);
      for (const key of Object.keys(values).filter((each) => need.secret && values[each] === missingValue(need.name))) {
        delete values[key];
        secrets[key] = '';
      }
    }
    const id = freeId(name, taken);
    taken.push(id);
    return { id, enabled, source, secrets, options };
  });
  return { servers, problems };
}

function asSnippet(pasted: string): string {
  const text = pasted.trim();
  const isQuotedProgram = /^"[^"\n]*"(?!\s*:)/.test(text);
  if ((syntaxOf(text) && !isQuotedProgram) || /^\s*```|^\/[/*]/m.test(text) || text === '') return pasted;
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
