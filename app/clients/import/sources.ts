import { basename, dirname, isAbsolute } from 'node:path';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';
import type { ClientAdapter } from '../adapters/adapter.ts';
import { adapterFor, adapters } from '../adapters/all.ts';
import { valueAt } from '../editors/editor.ts';
import { isOwnEntry } from '../entry.ts';
import { locate, projectFolder } from '../locate.ts';
import { existing, type Machine } from '../machine.ts';
import { parsePasted } from '../read-pasted.ts';
import type { SnippetServer } from '../snippet/read-server.ts';
import type { Surroundings } from '../snippet/variables.ts';
import { readEntries } from '../snippet.ts';
import { readConfig } from '../storage/config-file.ts';
import { inputsOf, type ParsedFile, parseChosen, parseConfig, projectOf } from './read-file.ts';
import { outsideSwitches } from './switches.ts';

/** Where servers come from. With none of these, from every client. */
export interface ImportSource {
  /** Beside a file or a text, it says whose notation that is in. */
  client?: string;
  project?: string;
  file?: string;
  /** A file that a page has read, which cannot know its path. */
  upload?: { name: string; base64: string };
  text?: string;
}

export interface FoundServer {
  server: SnippetServer;
  around: Surroundings;
  file?: string;
  /** Where it stands, if that is in a client's own config. `text` is the file as it was read. */
  place?: { client: ClientAdapter; path: string; text: string; maps: string[][] };
}

export interface Findings {
  found: FoundServer[];
  /** Entries and files that could not be read. */
  problems: string[];
  notes: string[];
}

/** Throws if nothing could be read. Among all clients, or a client's several files, a bad file costs only itself. */
export async function findServers(source: ImportSource, machine: Machine, hubUrl: string): Promise<Findings> {
  const client = source.client === undefined ? undefined : adapterFor(source.client);
  const project = source.project === undefined ? undefined : await projectFolder(source.project, machine);
  const { found, problems, notes } = await read(source, client, machine, project);
  return { found: found.filter(({ server }) => !isPatchbay(server, hubUrl)), problems, notes };
}

async function read(
  { file, upload, text }: ImportSource,
  client: ClientAdapter | undefined,
  machine: Machine,
  project: string | undefined,
): Promise<Findings> {
  if (text !== undefined) {
    const { servers, problems } = parsePasted(text, client?.id);
    const around = { client: client?.id, machine, project };
    return { found: servers.map((server) => ({ server, around })), problems, notes: [] };
  }
  const path = file ?? upload?.name;
  if (path !== undefined) {
    const content = upload ? decodeText(Buffer.from(upload.base64, 'base64'), path) : await readChosen(path);
    const files = client ? (await locate(client, machine, project ?? null)).files : [];
    const maps = new Map(files.flatMap((each) => each.maps).map((map) => [JSON.stringify(map), map]));
    const parsed = parseChosen(path, content, client, [...maps.values()]);
    const isOwn = files.some((each) => each.path === path);
    const folder = project ?? (isOwn || upload ? undefined : projectOf(path, machine.homeFolder));
    return serversIn([parsed], client, { machine, project: folder }, isOwn);
  }
  if (client) return readClient(client, machine, project);
  const all = await Promise.all(
    adapters
      .filter((each) => !project || each.projectFiles)
      .map((each) => readClient(each, machine, project).catch((error) => failed(error))),
  );
  return {
    found: all.flatMap(({ found }) => found),
    problems: all.flatMap(({ problems }) => problems),
    notes: all.flatMap(({ notes }) => notes),
  };
}

async function readChosen(path: string): Promise<string> {
  if ((await existing([path])).length > 0) return (await readConfig(path)).text;
  throw new UserError('NO_SUCH_FILE', `${path} does not exist.`, 'Check the path and try again.');
}

async function readClient(client: ClientAdapter, machine: Machine, project: string | undefined): Promise<Findings> {
  const { files } = await locate(client, machine, project ?? null);
  // Cline ignores the file of its older versions, so servers that were since deleted or switched off linger there.
  const inUse = files.filter(({ use }) => client.id !== 'cline' || use === 'install');
  const present = await existing(inUse.map(({ path }) => path));
  const outcomes = await Promise.allSettled(
    inUse
      .filter(({ path }) => present.includes(path))
      .map(async ({ path, maps }) => parseConfig(client, path, (await readConfig(path)).text, maps)),
  );
  const parsed = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  const errors = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? outcome.reason : []));
  if (errors.length > 0 && parsed.every(({ entries }) => entries.length === 0)) throw errors[0];
  const findings = await serversIn(parsed, client, { machine, project }, true);
  return { ...findings, problems: [...errors.flatMap((error) => failed(error).problems), ...findings.problems] };
}

async function serversIn(
  files: ParsedFile[],
  client: ClientAdapter | undefined,
  { machine, project }: Surroundings,
  isOwn: boolean,
): Promise<Findings> {
  const switched = await outsideSwitches(client, files, project);
  const findings: Findings = { found: [], problems: [], notes: [] };
  for (const file of files) {
    const { path, text, entries } = file;
    const { servers, problems } = readEntries(entries, client?.id);
    const folder = isAbsolute(path) ? dirname(path) : undefined;
    const around = { client: client?.id, machine, project, folder, inputs: inputsOf(file) };
    const mapsByName = new Map(entries.map(({ name, maps }) => [name, maps]));
    for (const server of servers) {
      const maps = mapsByName.get(server.name) ?? [];
      const place = client && isOwn && maps.length > 0 ? { client, path, text, maps } : undefined;
      findings.found.push({ server: switched(server), around, file: path, place });
    }
    findings.problems.push(...problems.map((problem) => `${client?.name ?? basename(path)}: ${problem}`));
    if (!project) findings.notes.push(...projectNotes(file));
  }
  return findings;
}

/** Claude Code keeps each project's own servers in the user's file. */
function projectNotes({ root }: ParsedFile): string[] {
  return Object.entries(objectOf(valueAt(root, ['projects']))).flatMap(([folder, project]) => {
    const names = Object.keys(objectOf(valueAt(project, ['mcpServers'])));
    return names.length > 0
      ? `The project ${folder} has servers of its own (${names.join(', ')}). Import from that project to get them.`
      : [];
  });
}

function failed(error: unknown): Findings {
  if (!(error instanceof UserError)) throw error;
  return { found: [], problems: [error.message], notes: [] };
}

/** Importing it would have the hub serve itself. */
function isPatchbay(server: SnippetServer, hubUrl: string): boolean {
  if (server.type === 'url') return URL.parse(server.url)?.origin.replace('//localhost:', '//127.0.0.1:') === hubUrl;
  const words = [server.command, ...server.args];
  const runsUs = (word: string, index: number): boolean =>
    /(?:^|[\\/])patchbay(?:-bridge|\.\w+|@[\w.]+)?$/i.test(word) && words[index + 1] === 'connect';
  return isOwnEntry(server.name, { command: words }) || words.some(runsUs);
}
