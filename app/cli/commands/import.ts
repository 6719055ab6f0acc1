import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import type { ImportedServer } from '../../clients/import/import-view.ts';
import type { ImportRequest, ImportResult } from '../../clients/import/importer.ts';
import type { Removal } from '../../clients/import/take-out.ts';
import { UserError } from '../../errors.ts';
import { describeImported, describeLeaving, describePlan, describeRemoval } from '../describe-import.ts';
import { assignment, collect } from '../flags.ts';
import { api } from '../hub-api.ts';
import { count, isJson, note, print, printable } from '../output.ts';
import { readSecrets } from '../read-secrets.ts';
import { noteSecretsFile } from '../secrets-notice.ts';
import { thisTerminal } from '../terminal.ts';

interface ImportFlags {
  file?: string;
  project?: string;
  only?: string[];
  set?: Record<string, string>;
  secret?: string[];
  remove?: boolean;
  dryRun?: boolean;
  yes?: boolean;
}

/** Missing values that are paths, which a terminal gives from where it is. */
const PATHS = ['workspaceFolder', 'envFile'];

export function addImportCommands(program: Command): void {
  program
    .command('import [client]')
    .description("bring in a client's servers, or with no client those of all")
    .option('--file <path>', 'read this JSON, TOML or YAML file instead, or "-" for text on stdin')
    .option('--project <folder>', "read that project's configs, and fill in its folder")
    .option('--only <name>', 'take only this server', collect)
    .option('--set <NAME=value>', 'give a value that the config lacks', assignment)
    .option('--secret <NAME>', 'the same, asked for at a hidden prompt', collect)
    .option('--remove', 'then take the entries out of the client, and install Patchbay there')
    .option('--dry-run', 'only show what would be imported')
    .option('-y, --yes', 'ask nothing')
    .action(importServers);

  program
    .command('leave')
    .description('put every removed entry back with its secrets, and take Patchbay out of every client')
    .option('--dry-run', 'only show what would change')
    .option('-y, --yes', 'ask nothing')
    .action(leave);
}

async function importServers(client: string | undefined, flags: ImportFlags): Promise<void> {
  const mayAsk = canAsk(flags);
  const request = await requestFrom(client, flags);
  let plan = await api.imports.preview.query(request);
  const chosen = onlyNamed(plan.servers, flags.only);
  request.keys = chosen.map(({ key }) => key);
  request.values = await valuesFor(chosen, flags, mayAsk);
  if (flags.only || Object.keys(request.values).length > 0) plan = await api.imports.preview.query(request);

  if (flags.dryRun || plan.servers.length === 0) {
    print({ dryRun: flags.dryRun ?? false, ...plan }, describePlan);
    if (plan.servers.length > 0 && !isJson()) note('Nothing was changed.');
    return noteAll(plan);
  }
  note(`${describePlan(plan)}\n`);
  noteAll(plan);
  const fresh = plan.servers.filter(({ action }) => action === 'add' || action === 'complete');
  const question = `Import ${count(fresh.length, 'server')}? Each command runs with your own rights.`;
  if (mayAsk && fresh.length > 0 && !(await confirmed(question))) return note('Nothing was changed.');

  const result = await api.imports.run.mutate(request);
  for (const problem of result.problems) if (!plan.problems.includes(problem)) note(problem);
  if (fresh.some(({ secrets }) => secrets.length > 0)) await noteSecretsFile();
  const { servers } = await api.hub.state.query();
  if (!isJson()) print(result, () => describeImported(result.servers, servers));
  const removal = await offerRemoval(request, result.servers, flags, mayAsk);
  if (isJson()) {
    const stateOf = (id: string): string | undefined => servers.find((server) => server.id === id)?.state;
    const withStates = result.servers.map((server) => ({ ...server, state: stateOf(server.id) }));
    print({ dryRun: false, ...result, servers: withStates, removal }, String);
  } else if (removal) print(removal, describeRemoval);
}

async function requestFrom(client: string | undefined, { file, project, secret }: ImportFlags): Promise<ImportRequest> {
  if (file === '-' && secret)
    throw new UserError('BAD_INPUT', 'Stdin cannot hold both the text and a secret.', 'Save the text as a file.');
  if (file === '-' && process.stdin.isTTY) note('Paste the text, then press Ctrl-D on a line of its own.');
  return {
    terminal: thisTerminal(),
    client: client === 'all' ? undefined : client,
    project: project && resolve(project),
    file: file === undefined || file === '-' ? undefined : resolve(file),
    text: file === '-' ? decodeText(await buffer(process.stdin), 'The input') : undefined,
  };
}

function onlyNamed(servers: ImportedServer[], names: string[] | undefined): ImportedServer[] {
  const unknown = names?.find((name) => !servers.some((server) => server.name === name));
  if (unknown === undefined) return servers.filter(({ name }) => names?.includes(name) ?? true);
  throw new UserError('UNKNOWN_SERVER', `No server "${unknown}" was found.`, 'Use --dry-run alone to see their names.');
}

async function valuesFor(
  servers: ImportedServer[],
  flags: ImportFlags,
  mayAsk: boolean,
): Promise<NonNullable<ImportRequest['values']>> {
  const given = { ...flags.set, ...(await readSecrets(flags.secret)) };
  const values: NonNullable<ImportRequest['values']> = {};
  for (const server of servers.filter(({ needs }) => needs.length > 0)) {
    const own = { ...given };
    for (const need of mayAsk && server.action !== 'merge' ? server.needs : []) {
      if (own[need.name]) continue;
      const prompts = await import('@clack/prompts');
      const message = printable(`${server.name} needs ${need.name}. ${need.reason} (Enter skips it)`);
      const answer = await (need.secret ? prompts.password : prompts.text)({ message, output: process.stderr });
      if (prompts.isCancel(answer))
        throw new UserError('CANCELLED', 'The import was cancelled.', 'Nothing was changed.');
      if (answer) own[need.name] = answer;
    }
    for (const name of PATHS) if (own[name] && !own[name].startsWith('~')) own[name] = resolve(own[name]);
    if (Object.keys(own).length > 0) values[server.key] = own;
  }
  return values;
}

async function offerRemoval(
  request: ImportRequest,
  servers: ImportedServer[],
  flags: ImportFlags,
  mayAsk: boolean,
): Promise<Removal | null> {
  const removable = servers.filter((server) => server.removable);
  const clients = [...new Set(removable.map(({ clientName }) => clientName))].join(', ');
  if (flags.remove) return api.imports.remove.mutate({ ...request, keys: servers.map(({ key }) => key) });
  if (removable.length === 0) return null;
  note(`\nThe entries are still in ${clients}, with any tokens. Beside Patchbay, their tools would show twice.`);
  if (!mayAsk) note('To take them out and install Patchbay there, run this again with --remove.');
  else if (await confirmed('Take them out, and install Patchbay there?'))
    return api.imports.remove.mutate({ ...request, keys: removable.map(({ key }) => key) });
  return null;
}

async function leave(flags: Pick<ImportFlags, 'dryRun' | 'yes'>): Promise<void> {
  const terminal = thisTerminal();
  if (canAsk(flags)) {
    const plan = await api.imports.leave.mutate({ terminal, dryRun: true });
    if (plan.restored.length + plan.uninstalled.length > 0) {
      note(describeLeaving(plan));
      if (!(await confirmed('Go ahead?'))) return note('Nothing was changed.');
    }
  }
  const result = await api.imports.leave.mutate({ terminal, dryRun: flags.dryRun });
  print(result, describeLeaving);
  for (const problem of result.problems) note(problem);
  if (result.problems.length > 0 && !flags.dryRun) process.exitCode = 1;
}

function noteAll({ problems, notes }: ImportResult): void {
  for (const text of [...problems, ...notes]) note(text);
}

function canAsk({ yes, dryRun, file }: ImportFlags): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY) && !yes && !dryRun && !isJson() && file !== '-';
}

async function confirmed(message: string): Promise<boolean> {
  const { confirm } = await import('@clack/prompts');
  return (await confirm({ message, output: process.stderr })) === true;
}
