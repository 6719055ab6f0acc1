import { existsSync } from 'node:fs';
import { findSecrets } from '../../secrets/find-secrets.ts';
import type { OwnSource } from '../../upstream/move-secrets.ts';
import { URL_KEYS } from '../entry.ts';
import { isRecord } from '../jsonc/syntax.ts';
import { splitCommandLine, splitWords } from './command-line.ts';
import { BadEntry, type Fields, isNo, isYes, readList, readPairs, readText } from './fields.ts';
import { type Extras, readExtras } from './read-extras.ts';

type CommandServer = Extract<OwnSource, { type: 'command' }>;
type UrlServer = Extract<OwnSource, { type: 'url' }>;

/** An entry in Patchbay's terms, with the client's variables still in it. */
export type SnippetServer = { name: string; enabled: boolean } & OwnSource & Extras;

const LOCAL_TRANSPORTS = ['stdio', 'local'];
const REMOTE_TRANSPORTS = ['http', 'streamablehttp', 'remote', 'sse'];
const GOOSE_OWN_TYPES = ['builtin', 'platform', 'frontend', 'inline_python'];

/** Whether `value` is one server rather than a map of them, where a server could be named `command` or `url`. */
export function isServerEntry(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const fields = flatten(value);
  return ['command', 'cmd', ...URL_KEYS].some((key) => typeof fields[key] === 'string' || Array.isArray(fields[key]));
}

/** Reads one entry in any client's notation. `client` is its id, where that is known. */
export function readServer(name: string, entry: unknown, client?: string): SnippetServer {
  if (!isRecord(entry)) throw new BadEntry('it must be an object with a "command" or a "url"');
  const fields = flatten(entry);
  if (GOOSE_OWN_TYPES.some((type) => type === fields.type)) throw new BadEntry('it is a part of the client itself');
  const enabled = !isNo(fields.enabled) && !isYes(fields.disabled);
  const source = isRemote(fields) ? readUrl(fields) : readCommand(fields);
  return { name, enabled, ...source, ...readExtras(fields, client) };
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
  if (!hasCommand && !hasUrl) {
    const isExtension = isRecord(fields.settings) || fields.source === 'extension';
    throw new BadEntry(isExtension ? 'an extension of the client runs it' : 'it has neither a "command" nor a "url"');
  }
  if (!spelling) return !hasCommand;

  const transport = readText(spelling, 'its transport').toLowerCase().replace(/[-_ ]/g, '');
  if (REMOTE_TRANSPORTS.includes(transport)) return hasUrl;
  if (LOCAL_TRANSPORTS.includes(transport)) return !hasCommand;
  throw new BadEntry(`its transport ${JSON.stringify(spelling)} is none of stdio, http and sse`);
}

function readUrl(fields: Fields): UrlServer {
  const address = URL_KEYS.map((key) => fields[key]).find(Boolean);
  const url = typeof address === 'string' ? address.trim() : '';
  const hasVariable = /\$[{A-Z]|\{(?:env|file):/.test(url);
  if (!hasVariable && (!/^https?:\/\//i.test(url) || !URL.canParse(url))) {
    throw new BadEntry('its URL must be a whole address that starts with http:// or https://, with no placeholder');
  }
  // Codex names the variables that hold its headers.
  const named = Object.entries(readPairs(fields.env_http_headers, 'env_http_headers'));
  const bearer = fields.bearer_token_env_var && variable(readText(fields.bearer_token_env_var, 'its token variable'));
  const token = bearer || (fields.bearer_token && readText(fields.bearer_token, 'its token'));
  const headers = {
    ...readPairs(fields.headers ?? fields.http_headers, 'headers'),
    ...Object.fromEntries(named.map(([header, name]) => [header, variable(name)])),
    ...(token ? { Authorization: `Bearer ${token}` } : {}),
  };
  // Goose fills a header from the entry's own variables.
  const own = new Map(Object.entries(readPairs(fields.envs, 'envs')));
  const filled = Object.entries(headers).map(([name, value]) => [
    name,
    value.replace(/\$\{(\w+)\}/g, (whole, key: string) => own.get(key) ?? whole),
  ]);
  return { type: 'url', url, headers: Object.fromEntries(filled) };
}

function variable(name: string): string {
  return `\${env:${name}}`;
}

function readCommand(fields: Fields): CommandServer {
  const program = fields.command ?? fields.cmd;
  const listed = typeof fields.args === 'string' ? splitWith(splitWords, fields.args) : readList(fields.args, 'args');
  let words: string[];
  if (typeof program !== 'string') words = readList(program, 'command');
  else if (isWholeLine(program, listed)) words = splitWith(splitCommandLine, program);
  else words = [program.trim().replace(/^"([^"]*)"$/, '$1')];

  // A command line can set variables before the program, as in a shell.
  const start = words.findIndex((word) => !/^[A-Za-z_]\w*=/.test(word));
  const [command, ...args] = start < 0 ? [] : [...words.slice(start), ...listed];
  if (!command) throw new BadEntry('its "command" names no program');
  const assigned = words.slice(0, start).map((word) => word.split(/=(.*)/s, 2));
  // Goose only names the secrets that it keeps elsewhere.
  const elsewhere = readList(fields.env_keys, 'env_keys').map((name) => [name, variable(name)]);
  const env = {
    ...Object.fromEntries(elsewhere),
    ...readPairs(fields.env ?? fields.environment ?? fields.envs, 'env'),
    ...Object.fromEntries(assigned),
  };
  return { type: 'command', command, args, env, ...(fields.cwd ? { cwd: readText(fields.cwd, '"cwd"') } : {}) };
}

/** Beside `args` a command is one program, unless it plainly holds an argument that must not be saved in it. */
function isWholeLine(program: string, args: string[]): boolean {
  if (program.startsWith('/') && existsSync(program)) return false;
  return args.length === 0 || findSecrets(program).length > 0;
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
