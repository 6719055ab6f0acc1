import { split } from 'shlex';

const STARTS_AS_PATH = /^(?:[A-Za-z]:[\\/]|[\\/]|(?:~|\.{1,2}|\$\{\w+\}|%\w+%)[\\/])/;
const STARTS_AS_ARGUMENT = /^(?:[-@"']|\w+:\/\/|\w+=)/;
const WINDOWS_PATH = /\b[A-Za-z]:\\|(?:^|[\s"'=])(?:\\\\\w|\.{1,2}\\)|[\w%]\\\w/;
const PROGRAM =
  /\.(?:exe|cmd|bat|sh)$|[\\/](?:node|npx|bunx?|deno|uvx?|pipx|python[\d.]*|docker|java|dotnet|ruby|php|bash|sh|env)$/i;

/**
 * Splits a whole command line into the program and its arguments, and throws if a quote is never closed.
 * A path to a program stays in one piece even when it has spaces and no quotes.
 */
export function splitCommandLine(line: string): string[] {
  const trimmed = line.trim();
  if (!/[\s"]/.test(trimmed)) return [trimmed];
  const program = leadingPath(trimmed);
  return program ? [program, ...splitWords(trimmed.slice(program.length))] : splitWords(trimmed);
}

export function splitWords(line: string): string[] {
  if (!WINDOWS_PATH.test(line)) return split(line);
  // On Windows a backslash escapes nothing, and an apostrophe inside a word is a letter.
  if (line.split('"').length % 2 === 0) throw new Error('A quote is never closed.');
  const words = line.matchAll(/'([^']*)'(?=\s|$)|(?:"[^"]*"|[^\s"])+/g);
  return Array.from(words, ([word, quoted]) => quoted ?? word.replaceAll('"', ''));
}

/** The file need not exist here, so its end is judged from the text: the last word that can continue the path. */
function leadingPath(line: string): string | undefined {
  if (!STARTS_AS_PATH.test(line)) return undefined;
  let end = 0;
  for (const { 0: word, index } of line.matchAll(/\S+/g)) {
    // A lone dash belongs to a folder's name, as in "OneDrive - Work".
    if (index > 0 && word !== '-' && (STARTS_AS_ARGUMENT.test(word) || STARTS_AS_PATH.test(word))) break;
    if (word.includes('"') || word.endsWith('\\')) return undefined;
    if (PROGRAM.test(word)) return line.slice(0, index + word.length);
    if (/[\\/]/.test(word)) end = index + word.length;
  }
  return line.slice(0, end);
}
