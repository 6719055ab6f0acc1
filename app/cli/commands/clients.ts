import { resolve } from 'node:path';
import type { Command } from 'commander';
import { runBridge } from '../../bridge/run-bridge.ts';
import type { ConfigChange, Scope } from '../../clients/clients.ts';
import type { TokenView } from '../../gateway/tokens.ts';
import { duration, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { localTime, note, print, table } from '../output.ts';
import { thisTerminal } from '../terminal.ts';
import { home, installation } from '../this-process.ts';

interface ScopeFlags {
  project?: string;
}

const PROJECT = ['--project <folder>', "for that project alone, in the folder's own config"] as const;

const STEPS = {
  install: {
    description: "add Patchbay to a client's config, or repair it",
    done: 'Patchbay is now installed in',
    planned: 'Patchbay would be installed in',
    unchanged: 'Patchbay was already installed in',
  },
  uninstall: {
    description: "take Patchbay out of a client's config",
    done: 'Patchbay was taken out of',
    planned: 'Patchbay would be taken out of',
    unchanged: 'Patchbay was not installed in',
  },
  undo: {
    description: "take back the last install or uninstall in a client's config",
    done: 'The last change was undone in',
    planned: 'The last change would be undone in',
    unchanged: 'The last change was already undone in',
  },
};

export function addClientCommands(program: Command): void {
  program
    .command('clients')
    .description('show the clients that Patchbay can install into')
    .option(...PROJECT)
    .action(listClients);

  for (const step of ['install', 'uninstall', 'undo'] as const) {
    program
      .command(`${step} <client>`)
      .description(STEPS[step].description)
      .option(...PROJECT)
      .option('--dry-run', 'show the change, and make none')
      .action(async (id: string, flags: ScopeFlags & { dryRun?: boolean }) =>
        print(await api.clients[step].mutate({ id, dryRun: flags.dryRun, ...scopeOf(flags) }), describeChange),
      );
  }

  program
    .command('verify <client>')
    .description("check that a client's config starts this Patchbay")
    .option(...PROJECT)
    .action(async (id: string, flags: ScopeFlags) =>
      print(
        await api.clients.verify.query({ id, ...scopeOf(flags) }),
        ({ name, files, problem, needsRestart, restartHint }) =>
          [
            `Patchbay is installed in ${name}.`,
            ...files.map((path) => `  Config: ${path}`),
            problem,
            needsRestart && restartHint,
          ]
            .filter(Boolean)
            .join('\n'),
      ),
    );

  program
    .command('entry <name>')
    .description('print the config entry for any other client')
    .action(async (name: string) =>
      print({ mcpServers: { patchbay: await api.clients.entry.query({ name }) } }, (config) =>
        JSON.stringify(config, null, 2),
      ),
    );

  program
    .command('connect')
    .description('be the bridge: MCP on stdin and stdout')
    .option('--client <name>', 'the name under which calls are logged', 'unnamed')
    .action(({ client }: { client: string }) => runBridge(home, client, installation.headless));

  program
    .command('token <name>')
    .description('make a token for a client that uses HTTP')
    .option('--expires <time>', 'how long it works, such as 30d (default: until revoked)', duration)
    .option('--calls-per-minute <number>', 'its rate limit (default: 600)', wholeNumber)
    .action(async (client: string, { expires, callsPerMinute }: { expires?: number; callsPerMinute?: number }) => {
      print(
        await api.tokens.create.mutate({ client, expiresInSeconds: expires, callsPerMinute }),
        ({ token }) => token,
      );
      if (!process.stdout.isTTY) return;
      const { url } = await api.hub.state.query();
      note(`It is shown only this once. Send it as a bearer token to ${url}/mcp, or for REST to ${url}/tools.`);
    });

  program
    .command('tokens')
    .description('list tokens')
    .action(async () => print(await api.tokens.list.query(), tokenTable));

  program
    .command('expire <name-or-id>')
    .description('make a token stop working, and keep it in the list')
    .option('--in <time>', 'after this long (default: now)', duration)
    .action(async (name: string, options: { in?: number }) =>
      print(await api.tokens.expire.mutate({ name, inSeconds: options.in }), tokenTable),
    );

  program
    .command('revoke <name-or-id>')
    .description("delete a token, or all of a client's")
    .action(async (name: string) =>
      print(await api.tokens.revoke.mutate({ name }), (tokens) =>
        tokens.map(({ id, client }) => `Token ${id} of "${client}" was revoked.`).join('\n'),
      ),
    );
}

function scopeOf({ project }: ScopeFlags): Scope {
  return { terminal: thisTerminal(), project: project && resolve(project) };
}

async function listClients(flags: ScopeFlags): Promise<void> {
  print(await api.clients.list.query(scopeOf(flags)), (clients) => {
    const rows = clients.map(({ id, presence, state, needsRestart, lastCallAt }) => ({
      client: id,
      app: presence,
      patchbay: needsRestart ? `${state}, needs a restart` : state,
      'last call': lastCallAt && localTime(lastCallAt),
    }));
    return [table(rows, ''), ...clients.flatMap(({ name, problem }) => (problem ? `${name}: ${problem}` : []))].join(
      '\n',
    );
  });
}

function describeChange({ step, name, project, dryRun, changed, files, notes }: ConfigChange): string {
  const outcome = STEPS[step][!changed ? 'unchanged' : dryRun ? 'planned' : 'done'];
  const details = files
    .filter((file) => file.changed)
    .flatMap(({ path, backup, diff }) => [
      `  Config: ${path}`,
      ...(backup ? [`  Backup: ${backup}`] : []),
      ...(dryRun ? ['', ...diff, ''] : []),
    ]);
  const ending = dryRun && changed ? ['Nothing was changed. Run it again without --dry-run to go ahead.'] : [];
  return [`${outcome} ${name}${project ? `, for ${project}` : ''}.`, ...details, ...notes, ...ending].join('\n');
}

function tokenTable(tokens: TokenView[]): string {
  const rows = tokens.map(({ id, client, createdAt, expiresAt, expired }) => ({
    id,
    client,
    created: localTime(createdAt),
    expires: expired ? 'expired' : expiresAt ? localTime(expiresAt) : 'never',
  }));
  return table(rows, 'There are no tokens. Make one with "patchbay token NAME".');
}
