import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import type { ServerView } from '../../api/views/server-view.ts';
import { describeServer } from '../describe.ts';
import { findProgram } from '../find-program.ts';
import { collect } from '../flags.ts';
import { api } from '../hub-api.ts';
import { openBrowser } from '../open-browser.ts';
import { isJson, note, print, printLine } from '../output.ts';
import { readSecrets } from '../read-secrets.ts';
import { noteSecretsFile } from '../secrets-notice.ts';
import { optionsFrom, type ServerFlags, sourceFrom, withServerFlags } from '../server-flags.ts';

export function addServerCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program.command(name).description(description).argument('<id>');

  withServerFlags(command('add', 'add a server: a command, a URL or a bundled one')).action(add);

  withServerFlags(command('edit', 'change a server; what you leave out stays as it is'))
    .option('--unset <KEY>', 'remove a variable, header, setting or secret', collect)
    .option('--no-per-client', 'share one instance among all clients')
    .option('--no-hold-new-tools', 'offer new tools at once')
    .option('--no-breaker-counts-errors', 'count only crashes and time-outs')
    .option('--no-watch', 'do not restart it when files change')
    .option('--no-keep-running', 'stop it when it is idle')
    .action(edit);

  command('enable', 'switch a server on').action(async (id: string) =>
    report(await api.servers.change.mutate({ id, options: { enabled: true } })),
  );
  command('disable', 'switch a server off').action(async (id: string) =>
    report(await api.servers.change.mutate({ id, options: { enabled: false } })),
  );
  command('restart', 'restart a server').action(async (id: string) => report(await api.servers.restart.mutate({ id })));

  command('duplicate', 'add a second instance of a server')
    .argument('<new-id>')
    .action(async (id: string, newId: string) => report(await api.servers.duplicate.mutate({ id, newId })));

  command('remove', 'remove a server, with its secrets and devices').action(async (id: string) => {
    await api.servers.remove.mutate({ id });
    print({ id, removed: true }, () => `Server "${id}" was removed.`);
  });

  command('stderr', "show a server's own output").option('-f, --follow', 'go on showing new lines').action(stderr);
  command('sign-in', 'sign in to a remote server through the browser')
    .option('--print', 'print the link, and open no browser')
    .action(signIn);
  command('sign-out', "forget a remote server's sign-in").action(async (id: string) =>
    print(await api.servers.signOut.mutate({ id }), () => `Signed out of "${id}".`),
  );
}

function report(server: ServerView): void {
  print(server, describeServer);
}

async function add(id: string, command: string[], flags: ServerFlags): Promise<void> {
  const source = await sourceFrom(command, flags);
  const server = await api.servers.add.mutate({
    id,
    source,
    secrets: await readSecrets(flags.secret),
    options: optionsFrom(flags),
  });
  note(`Server "${id}" was saved.`);
  await reportSaved(server, flags, []);
}

async function edit(id: string, command: string[], flags: ServerFlags): Promise<void> {
  const before = await api.servers.get.query({ id });
  const source = await sourceFrom(command, flags, before.source);
  const dropped = [...(flags.unset ?? []), ...Object.keys({ ...flags.env, ...flags.header })].filter((key) =>
    before.secrets.includes(key),
  );
  const secrets = { ...Object.fromEntries(dropped.map((key) => [key, null])), ...(await readSecrets(flags.secret)) };
  const isSame = isDeepStrictEqual(JSON.parse(JSON.stringify(source)), before.source);
  const server = await api.servers.change.mutate({
    id,
    source: isSame ? undefined : source,
    secrets,
    options: optionsFrom(flags),
  });
  await reportSaved(server, flags, before.secrets);
}

/** Gives a command its full path, if that is all that keeps the hub from finding it. */
async function withFoundCommand(server: ServerView): Promise<ServerView> {
  const { id, source, failure } = server;
  const command = source.type === 'command' && failure?.code === 'COMMAND_NOT_FOUND' && findProgram(source.command);
  return command ? api.servers.change.mutate({ id, source: { ...source, command } }) : server;
}

async function reportSaved(server: ServerView, flags: ServerFlags, earlierSecrets: string[]): Promise<void> {
  const added = server.secrets.filter((key) => !earlierSecrets.includes(key));
  for (const key of added) if (!flags.secret?.includes(key)) note(`${key} looks like a secret, so it is kept as one.`);
  if (added.length > 0) await noteSecretsFile();
  report(await withFoundCommand(server));
}

async function stderr(id: string, { follow = false }: { follow?: boolean }): Promise<void> {
  for await (const lines of await api.servers.stderr.query({ id, follow })) {
    if (follow) for (const line of lines) printLine(line, String);
    else if (lines.length > 0 || isJson()) print(lines, () => lines.join('\n'));
    else note(`Server "${id}" has written nothing.`);
  }
}

async function signIn(id: string, options: { print?: boolean }): Promise<void> {
  for await (const event of await api.servers.signIn.mutate({ id })) {
    if (event.type !== 'link') continue;
    const isOpen = !options.print && (await openBrowser(event.url));
    note(
      `${isOpen ? 'Sign in in your browser. If it did not open, use' : 'To sign in, open'} this link:\n${event.url}`,
    );
  }
  report(await api.servers.get.query({ id }));
}
