import type { Command } from 'commander';
import { runBridge } from '../../bridge/run-bridge.ts';
import type { ConfigChange } from '../../clients/clients.ts';
import type { TokenView } from '../../gateway/tokens.ts';
import { duration, wholeNumber } from '../flags.ts';
import { api, home, installation } from '../hub-api.ts';
import { localTime, note, print, table } from '../output.ts';

export function addClientCommands(program: Command): void {
  program.command('clients').description('show the clients that Patchbay can install into').action(listClients);

  program
    .command('install <client>')
    .description("add Patchbay to a client's config")
    .action(async (id: string) =>
      report(await api.clients.install.mutate({ id }), 'is now installed in', 'was already installed in'),
    );

  program
    .command('uninstall <client>')
    .description("take Patchbay out of a client's config")
    .action(async (id: string) =>
      report(await api.clients.uninstall.mutate({ id }), 'was taken out of', 'was not installed in'),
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
      if (process.stdout.isTTY)
        note(`It is shown only this once. Send it as a bearer token to ${(await api.hub.state.query()).url}/mcp.`);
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

async function listClients(): Promise<void> {
  print(await api.clients.list.query(), (clients) => {
    const rows = clients.map(({ id, presence, state, lastCallAt }) => ({
      client: id,
      app: presence,
      patchbay: state,
      'last call': lastCallAt && localTime(lastCallAt),
    }));
    return [table(rows, ''), ...clients.flatMap(({ name, problem }) => (problem ? `${name}: ${problem}` : []))].join(
      '\n',
    );
  });
}

function report(change: ConfigChange, whenChanged: string, otherwise: string): void {
  const files = change.files
    .filter(({ changed }) => changed)
    .flatMap(({ path, backup }) => [`  Config: ${path}`, ...(backup ? [`  Backup: ${backup}`] : [])]);
  print(change, () =>
    [`Patchbay ${change.changed ? whenChanged : otherwise} ${change.name}.`, ...files, ...change.notes].join('\n'),
  );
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
