import { URL_KEYS } from '../entry.ts';
import { isRecord } from '../jsonc/syntax.ts';
import { splitCommandLine, splitWords } from './command-line.ts';

interface CommandServer {
  type: 'command';
  command: string;
  args: string[];
  env: Record<string, string>;
  cwd?: string;
}

interface UrlServer {
  type: 'url';
  url: string;
  headers: Record<string, string>;
}

export type SnippetServer = { name: string; enabled: boolean } & (CommandServer | UrlServer);

type Fields = Record<string, unknown>;

/** Its message continues "… was skipped: ". */
export class BadEntry extends Error {}

const LOCAL_TRANSPORTS = ['stdio', 'local'];
const REMOTE_TRANSPORTS = ['http', 'streamablehttp', 'remote', 'sse'];

/** Whether `value` is one server rather than a map of them, where a server could be named `command` or `url`. */
export function isServerEntry(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const fields = flatten(value);
  return ['command', 'cmd', ...URL_KEYS].some((key) => typeof fields[key] === 'string' || Array.isArray(fields[key]));
}

/** Reads one entry in any client's notation. */
export function readServer(name: string, entry: unknown): SnippetServer {
  if (!isRecord(entry)) throw new BadEntry('it must be an object with a "command" or a "url"');
  const fields = flatten(entry);
  const enabled = !isOneOf(fields.enabled, false, 'false', '0') && !isOneOf(fields.disabled, true, 'true', '1');
  return { name, enabled, ...(isRemote(fields) ? readUrl(fields) : readCommand(fields)) };
}

function isOneOf(value: unknown, ...choices: unknown[]): boolean {
  return choices.includes(value);
}

/** Cline can nest the fields under `transport`, and Zed under `command`. */
function flatten(entry: Fields): Fields {
  const { transport, command } = entry;
  if (isRecord(transport)) return { ...entry, transport: undefined, ...transport };
  if (isRecord(command) && 'path' in command) return { ...entry, ...command, command: command.path };
  return entry;
}

function isRemote(fields: Fields): boolean {
  const spelling = fields.type ?? fields.transport ?? fields.transportType;
  const hasCommand = Boolean(fields.command ?? fields.cmd);
  const hasUrl = URL_KEYS.some((key) => fields[key]);
  if (!hasCommand && !hasUrl) throw new BadEntry('it has neither a "command" nor a "url"');
  if (!spelling) return !hasCommand;

  const transport = readText(spelling, 'its transport').toLowerCase().replace(/[-_ ]/g, '');
  if (REMOTE_TRANSPORTS.includes(transport)) return hasUrl;
  if (LOCAL_TRANSPORTS.includes(transport)) return !hasCommand;
  throw new BadEntry(`its transport ${JSON.stringify(spelling)} is none of stdio, http and sse`);
}

function readUrl(fields: Fields): UrlServer {
  const address = URL_KEYS.map((key) => fields[key]).find(Boolean);
  const url = typeof address === 'string' ? address.trim() : '';
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new BadEntry('its URL must be a whole address that starts with http:// or https://, with no placeholder');
  }
  return { type: 'url', url, headers: readPairs(fields.headers ?? fields.http_headers, 'headers') };
}

function readCommand(fields: Fields): CommandServer {
  const program = fields.command ?? fields.cmd;
  const listed = typeof fields.args === 'string' ? splitWith(splitWords, fields.args) : readList(fields.args, 'args');
  let words: string[];
  if (typeof program !== 'string') words = readList(program, 'command');
  else if (listed.length === 0) words = splitWith(splitCommandLine, program);
  else words = [program.trim().replace(/^"([^"]*)"$/, '$1')];

  // A command line can set variables before the program, as in a shell.
  const start = words.findIndex((word) => !/^[A-Za-z_]\w*=/.test(word));
  const [command, ...args] = start < 0 ? [] : [...words.slice(start), ...listed];
  if (!command) throw new BadEntry('its "command" names no program');
  const assigned = words.slice(0, start).map((word) => word.split(/=(.*)/s, 2));
  const env = { ...readPairs(fields.env ?? fields.environment ?? fields.envs, 'env'), ...Object.fromEntries(assigned) };
  return { type: 'command', command, args, env, ...(fields.cwd ? { cwd: readText(fields.cwd, '"cwd"') } : {}) };
}

function splitWith(splitter: (line: string) => string[], line: string): string[] {
  let words: string[];
  try {
    words = splitter(line);
  } catch {
    throw new BadEntry('its command line has a quote that is never closed');
  }
  const operator = words.find((word) => /^(?:&&|\|\|?|;|2?>>?|<|2>&1)$/.test(word));
  if (operator) throw new BadEntry(`"${operator}" needs a shell, so run its command line through sh -c or cmd /c`);
  return words;
}

function readList(value: unknown, key: string): string[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw new BadEntry(`its "${key}" must be text or a list in [ ]`);
  return value.map((item) => readText(item, `each item of "${key}"`));
}

/** A null value unsets a variable in some clients, so it is left out. */
function readPairs(value: unknown, key: string): Record<string, string> {
  if (value === undefined || value === null) return {};
  if (!isRecord(value)) throw new BadEntry(`its "${key}" must be an object of names and values`);
  const pairs = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(pairs.map(([name, item]) => [name, readText(item, `${name} in "${key}"`)]));
}

function readText(value: unknown, label: string): string {
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  throw new BadEntry(`${label} must be text or a number`);
}
